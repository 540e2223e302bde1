# None of this is built by default: `./run test` asks for `tests`, and `./run bench` for `benchmarks`.
find_package(GTest REQUIRED)
find_library(ROARING roaring REQUIRED)

# RDKit's own searches, as peers. The product never calls them.
add_library(rdkit_peers INTERFACE)
foreach(part SubstructLibrary SubstructMatch Fingerprints FMCS)
  find_library(RDKIT_${part} RDKit${part} REQUIRED)
  target_link_libraries(rdkit_peers INTERFACE ${RDKIT_${part}})
endforeach()
target_link_libraries(rdkit_peers INTERFACE rdkit)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(test_support STATIC EXCLUDE_FROM_ALL ${support_sources})
graphsieve_target(test_support)
target_link_libraries(test_support PUBLIC graphsieve_graph GTest::gmock)

add_library(faulty_disk MODULE EXCLUDE_FROM_ALL faults/faulty_disk.cc)
graphsieve_target(faulty_disk)
set_target_properties(faulty_disk PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_target(tests DEPENDS graphsieve faulty_disk)

# One program, <folder>_test, for the tests of one folder.
function(graphsieve_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(${folder}_test EXCLUDE_FROM_ALL ${sources})
  graphsieve_target(${folder}_test)
  target_compile_options(${folder}_test PRIVATE -O1)
  target_link_libraries(${folder}_test PRIVATE test_support GTest::gmock_main ${ARGN})
  gtest_discover_tests(${folder}_test DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
  add_dependencies(tests ${folder}_test)
endfunction()

include(GoogleTest)
graphsieve_tests(graph graphsieve_match graphsieve_index rdkit_peers)
graphsieve_tests(fuzz)
target_compile_definitions(fuzz_test PRIVATE GRAPHSIEVE_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds")
graphsieve_tests(match graphsieve_match)
graphsieve_tests(index graphsieve_index graphsieve_match ${ROARING})
graphsieve_tests(storage graphsieve_storage graphsieve_match)
graphsieve_tests(server graphsieve_server graphsieve_client)

add_subdirectory(bench)
