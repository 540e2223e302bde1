cmake_minimum_required(VERSION 3.25)
project(graphsieve VERSION 0.1.0 LANGUAGES C CXX)

option(GRAPHSIEVE_WERROR "Treat compiler warnings as errors" OFF)
option(GRAPHSIEVE_TESTS "Offer the tests and benchmarks as targets" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE ccache)
if(CCACHE)
  # Relative paths let checkouts in different folders share the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(-Wl,--as-needed)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

# Gives a target the project's include root and warnings.
function(graphsieve_target name)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
    # GCC 12 reports overlaps that cannot happen inside std::string's operator+.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${GRAPHSIEVE_WERROR}>:-Werror>)
endfunction()

# The library graphsieve_<name>, of the sources in the current folder and below.
function(graphsieve_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(graphsieve_${name} STATIC ${sources})
  graphsieve_target(graphsieve_${name})
endfunction()

add_subdirectory(proto)
add_subdirectory(graph)
add_subdirectory(match)
add_subdirectory(index)
add_subdirectory(storage)
add_subdirectory(server)
add_subdirectory(client/cpp)
add_subdirectory(client/cli)
add_subdirectory(packaging)
if(GRAPHSIEVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
