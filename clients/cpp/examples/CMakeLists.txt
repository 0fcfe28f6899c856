# Builds with the library, or alone against an installed one.
cmake_minimum_required(VERSION 3.21)
project(GrpcFramesOnboard LANGUAGES CXX)

if(NOT TARGET GrpcFrames::Client)
  find_package(GrpcFrames 1.0 REQUIRED)
endif()
add_executable(onboard onboard.cc)
target_link_libraries(onboard PRIVATE GrpcFrames::Client)
