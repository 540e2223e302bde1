# Graphs to and from their messages, for the two ends that hold both: the server and the CLI.
graphsieve_library(convert)
target_link_libraries(graphsieve_convert PUBLIC graphsieve_graph graphsieve_proto)
