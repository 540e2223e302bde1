pkg_check_modules(COMPRESSION REQUIRED IMPORTED_TARGET zlib libzstd)

graphsieve_library(graph)
target_link_libraries(graphsieve_graph PUBLIC fmt::fmt PRIVATE PkgConfig::COMPRESSION)
