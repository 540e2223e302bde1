find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(graphsieve ${sources})
graphsieve_target(graphsieve)
target_link_libraries(graphsieve PRIVATE graphsieve_client graphsieve_server CLI11::CLI11
  nlohmann_json::nlohmann_json)
add_dependencies(graphsieve graphsieve_depict)
set_source_files_properties(command.cc PROPERTIES
  COMPILE_DEFINITIONS GRAPHSIEVE_VERSION="${PROJECT_VERSION}")
# Reflection knows only the protos that are linked, and no code names one that has just a service.
set_target_properties(graphsieve PROPERTIES LINK_LIBRARY_OVERRIDE_graphsieve_proto WHOLE_ARCHIVE)
