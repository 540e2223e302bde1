graphsieve_library(client)
target_link_libraries(graphsieve_client PUBLIC graphsieve_proto)

# These two are installed, and users may link them into shared libraries.
foreach(installed graphsieve_client graphsieve_proto)
  target_compile_options(${installed} PRIVATE -fPIC -fno-semantic-interposition)
endforeach()
