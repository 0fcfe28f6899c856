#include <grpcframes/stations.h>

#include "connection.h"

namespace grpcframes {

v1::StationSource StationsFromId(const std::string& id) {
  v1::StationSource source;
  source.set_id(id);
  return source;
}

v1::StationSource StationsFromFile(const std::filesystem::path& path) {
  v1::StationSource source;
  source.mutable_file()->set_name(path.filename().string());
  source.mutable_file()->set_content(internal::ReadFile(path));
  return source;
}

}  // namespace grpcframes
