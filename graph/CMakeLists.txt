pkg_check_modules(COMPRESSION REQUIRED IMPORTED_TARGET zlib libzstd)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
find_package(nlohmann_json REQUIRED)
include(rdkit.cmake)

graphsieve_library(graph)
target_link_libraries(graphsieve_graph PUBLIC fmt::fmt PRIVATE PkgConfig::COMPRESSION
  PkgConfig::EXPAT nlohmann_json::nlohmann_json rdkit)
include(draw/draw.cmake)
