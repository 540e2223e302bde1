graphsieve_library(match)
target_link_libraries(graphsieve_match PUBLIC graphsieve_graph)
target_compile_options(graphsieve_match PRIVATE $<$<CONFIG:Release>:-O3>)
