find_package(Boost 1.74 REQUIRED)
find_package(spdlog REQUIRED)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

graphsieve_library(server)
target_link_libraries(graphsieve_server
  PUBLIC graphsieve_match graphsieve_storage graphsieve_convert
  PRIVATE Boost::headers spdlog::spdlog ${GRPC_REFLECTION})
