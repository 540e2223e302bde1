find_package(Boost 1.74 REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_library(PROMETHEUS prometheus-cpp-core REQUIRED)

graphsieve_library(server)
target_link_libraries(graphsieve_server
  PUBLIC graphsieve_match graphsieve_storage graphsieve_convert
  PRIVATE Boost::headers spdlog::spdlog nlohmann_json::nlohmann_json OpenSSL::Crypto ${PROMETHEUS})
