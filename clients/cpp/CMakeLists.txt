cmake_minimum_required(VERSION 3.21)
project(GrpcFrames VERSION 1.1.0 DESCRIPTION "A client for the GrpcFrames reference-frame service" LANGUAGES CXX)

option(GRPCFRAMES_BUILD_EXAMPLES "Build the onboard example" ${PROJECT_IS_TOP_LEVEL})
option(GRPCFRAMES_INSTALL "Install the library and its CMake package" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/GrpcFramesDependencies.cmake)

# Generated C++ works only with the protobuf that made it, so it is made here and never checked in.
get_filename_component(proto_root "${PROJECT_SOURCE_DIR}/../../protos" ABSOLUTE)
set(generated_root "${PROJECT_BINARY_DIR}/generated")
file(GLOB protos CONFIGURE_DEPENDS RELATIVE "${proto_root}" "${proto_root}/grpcframes/v1/*.proto")
set(services ${protos})
list(FILTER services INCLUDE REGEX "_service\\.proto$")
list(TRANSFORM protos REPLACE "\\.proto$" ".pb.cc" OUTPUT_VARIABLE message_sources)
list(TRANSFORM services REPLACE "\\.proto$" ".grpc.pb.cc" OUTPUT_VARIABLE stub_sources)
set(generated_sources ${message_sources} ${stub_sources})
list(TRANSFORM generated_sources PREPEND "${generated_root}/")
list(TRANSFORM protos PREPEND "${proto_root}/")
list(TRANSFORM services PREPEND "${proto_root}/")
file(MAKE_DIRECTORY "${generated_root}")
add_custom_command(
  OUTPUT ${generated_sources}
  COMMAND protobuf::protoc "-I${proto_root}" "--cpp_out=${generated_root}" ${protos}
  COMMAND protobuf::protoc "-I${proto_root}" "--grpc_out=${generated_root}"
          "--plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>" ${services}
  DEPENDS ${protos}
  COMMENT "Generating the grpcframes.v1 contract"
  VERBATIM)

set(own_sources src/client.cc src/connection.cc src/fix_streams.cc src/points.cc src/stations.cc)
add_library(grpcframes_client STATIC ${own_sources} ${generated_sources})
add_library(GrpcFrames::Client ALIAS grpcframes_client)
set_target_properties(grpcframes_client PROPERTIES EXPORT_NAME Client POSITION_INDEPENDENT_CODE ON)
target_compile_features(grpcframes_client PUBLIC cxx_std_17)
target_include_directories(grpcframes_client PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_include_directories(grpcframes_client SYSTEM PUBLIC "$<BUILD_INTERFACE:${generated_root}>")
target_link_libraries(grpcframes_client PUBLIC gRPC::grpc++ protobuf::libprotobuf Threads::Threads)
# Reading these again for every file would be most of the build's time.
target_precompile_headers(grpcframes_client PRIVATE
  <google/protobuf/generated_message_reflection.h> <google/protobuf/message.h> <google/protobuf/wire_format.h>
  <grpcpp/grpcpp.h>)

if(GRPCFRAMES_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()

if(GRPCFRAMES_INSTALL)
  include(CMakePackageConfigHelpers)
  set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/GrpcFrames")
  write_basic_package_version_file(GrpcFramesConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(TARGETS grpcframes_client EXPORT GrpcFramesTargets)
  install(EXPORT GrpcFramesTargets NAMESPACE GrpcFrames:: DESTINATION "${package_folder}")
  install(DIRECTORY include/ "${generated_root}/" TYPE INCLUDE FILES_MATCHING PATTERN "*.h")
  install(FILES cmake/GrpcFramesConfig.cmake cmake/GrpcFramesDependencies.cmake
                "${PROJECT_BINARY_DIR}/GrpcFramesConfigVersion.cmake" DESTINATION "${package_folder}")
endif()
