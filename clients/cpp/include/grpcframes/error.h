#pragma once

#include <grpcpp/support/status.h>

#include <chrono>
#include <optional>
#include <stdexcept>
#include <string>

namespace grpc {
class ClientContext;
}

namespace grpcframes {

/// A call failed. what() names the cause and the cure.
class Error : public std::runtime_error {
 public:
  Error(grpc::StatusCode code, const std::string& message, std::string reason = {});

  /// Reads how a call on a generated stub ended.
  Error(const grpc::Status& status, const grpc::ClientContext& context);

  [[nodiscard]] grpc::StatusCode code() const { return code_; }

  /// The server's stable code, such as "EPOCH_REQUIRED". Empty if it gave none, as when it cannot be reached.
  [[nodiscard]] const std::string& reason() const { return reason_; }

  /// How long a busy server asks its caller to wait before trying again. Nothing if waiting would not help.
  [[nodiscard]] std::optional<std::chrono::milliseconds> retry_after() const { return retry_after_; }

 private:
  grpc::StatusCode code_;
  std::string reason_;
  std::optional<std::chrono::milliseconds> retry_after_;
};

}  // namespace grpcframes
