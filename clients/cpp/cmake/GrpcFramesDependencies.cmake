# Uses the gRPC and protobuf that the enclosing project already has, or else finds them.
find_package(Threads REQUIRED)
if(NOT TARGET protobuf::libprotobuf)
  # Debian 12's protobuf has no CMake package of its own, so CMake's module serves there.
  find_package(Protobuf CONFIG QUIET)
  if(NOT Protobuf_FOUND)
    find_package(Protobuf MODULE REQUIRED)
  endif()
endif()
if(NOT TARGET gRPC::grpc++)
  find_package(gRPC CONFIG REQUIRED)
endif()
