add_custom_target(benchmarks DEPENDS graphsieve)

# Each *_bench.cc here is a program.
file(GLOB programs CONFIGURE_DEPENDS *_bench.cc)
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  graphsieve_target(${name})
  # Peers that live in headers get the same optimisation as the matchers.
  target_compile_options(${name} PRIVATE -O3)
  target_link_libraries(${name} PRIVATE test_support graphsieve_server graphsieve_client rdkit_peers)
  add_dependencies(benchmarks ${name})
endforeach()

target_link_libraries(networks_bench PRIVATE igraph)
