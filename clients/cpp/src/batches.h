// Cuts a large batch into parts, and joins their answers.
#pragma once

#include <grpcframes/v1/transform_service.pb.h>

#include <map>
#include <string>

namespace grpcframes::internal {

int CountOf(const v1::Points& points);

/// Copies some rows of every column. Throws std::invalid_argument if the columns differ in length.
void CopyRows(const v1::Points& points, int start, int count, v1::Points& part);

/// Gathers the answers to the parts, in order, as if they were the answer to the whole.
class JoinedAnswer {
 public:
  void Append(v1::TransformedPoints part);
  v1::TransformedPoints Take();

 private:
  v1::TransformedPoints whole_;
  std::map<std::string, int> outcome_indexes_;
};

}  // namespace grpcframes::internal
