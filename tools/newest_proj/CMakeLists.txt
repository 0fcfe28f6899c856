# PROJ's library and cs2cs, from the copy of PROJ's source in npm's gdal-async, which has no CMake files of its own.
cmake_minimum_required(VERSION 3.18)
project(NewestProj C CXX)

find_package(SQLite3 REQUIRED)
find_package(TIFF REQUIRED)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(src ${SOURCE}/proj/src)
include_directories(${src} ${SOURCE}/proj/include ${SOURCE}/arch/unix/src)

# Optimised as Debian optimises its own PROJ.
add_compile_options(-O2 -DNDEBUG -w)

file(GLOB_RECURSE library_sources ${src}/*.c ${src}/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/apps/")
add_library(proj SHARED ${library_sources})
target_compile_definitions(proj PRIVATE TIFF_ENABLED)
target_link_libraries(proj PRIVATE SQLite::SQLite3 TIFF::TIFF ${CMAKE_DL_LIBS})

# The benchmarks load Debian's PROJ into the same process, so this one must bind only to its own symbols.
target_compile_options(proj PRIVATE -fno-gnu-unique)
target_link_options(proj PRIVATE -Wl,-Bsymbolic)

add_executable(cs2cs ${src}/apps/cs2cs.cpp ${src}/apps/emess.cpp ${src}/apps/utils_apps.cpp)
target_link_libraries(cs2cs PRIVATE proj)

# PROJ looks for its database in ../share/proj, from its library's folder.
set_target_properties(cs2cs PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
install(TARGETS proj cs2cs)
install(DIRECTORY ${SOURCE}/proj/data/ DESTINATION share/proj)
