#pragma once

#include <grpcframes/v1/station.pb.h>

#include <filesystem>
#include <string>

namespace grpcframes {

/// Names a built-in or stored set in a request.
v1::StationSource StationsFromId(const std::string& id);

/// Puts a station table, SINEX or SSC file in a request. Throws std::system_error if it cannot be read.
v1::StationSource StationsFromFile(const std::filesystem::path& path);

}  // namespace grpcframes
