# A project of its own, for clang: the parsers alone under libFuzzer, ASan and UBSan. `./run fuzz`
# builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(graphsieve_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET fmt zlib libzstd expat)
include(${root}/graph/rdkit.cmake)

# RDKit is not ours to fuzz, so the code that calls it is built plainly.
add_library(chem STATIC ${root}/graph/chem/molecule.cc ${root}/graph/chem/rdkit_parse.cc)
target_include_directories(chem PUBLIC ${root})
target_link_libraries(chem PRIVATE rdkit)

file(GLOB parsers CONFIGURE_DEPENDS ${root}/graph/formats/*.cc ${root}/graph/pattern_scanner.cc
  ${root}/graph/pattern_text.cc)
add_executable(fuzzer libfuzzer_entry.cc targets.cc ${parsers} ${root}/graph/graph.cc
  ${root}/graph/pattern.cc ${root}/graph/printable.cc ${root}/graph/tag.cc)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzzer PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(fuzzer PRIVATE ${sanitizers})
target_link_libraries(fuzzer PRIVATE chem PkgConfig::LIBRARIES)
