include("${CMAKE_CURRENT_LIST_DIR}/GrpcFramesDependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/GrpcFramesTargets.cmake")
