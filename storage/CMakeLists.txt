find_library(ROCKSDB rocksdb REQUIRED)
find_library(ROARING roaring REQUIRED)
pkg_check_modules(COMPRESSION REQUIRED IMPORTED_TARGET zlib libzstd)

graphsieve_library(storage)
target_link_libraries(graphsieve_storage
  PUBLIC graphsieve_graph graphsieve_index Threads::Threads
  PRIVATE ${ROCKSDB} ${ROARING} PkgConfig::COMPRESSION)
