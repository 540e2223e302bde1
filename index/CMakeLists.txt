graphsieve_library(index)
target_link_libraries(graphsieve_index PUBLIC graphsieve_graph)
target_compile_options(graphsieve_index PRIVATE $<$<CONFIG:Release>:-O3>)
