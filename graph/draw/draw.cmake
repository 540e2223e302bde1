pkg_check_modules(GRAPHVIZ REQUIRED IMPORTED_TARGET libgvc libcgraph)
target_link_libraries(graphsieve_graph PRIVATE PkgConfig::GRAPHVIZ ${CMAKE_DL_LIBS})

# RDKit's drawing library brings Cairo and X11 with it, which would add half to the start-up time of
# every command. So it sits behind a module that is loaded for the first picture of a molecule.
set(depict_source ${CMAKE_CURRENT_SOURCE_DIR}/chem/depict_module.cc)
get_target_property(graph_sources graphsieve_graph SOURCES)
list(REMOVE_ITEM graph_sources ${depict_source})
set_target_properties(graphsieve_graph PROPERTIES SOURCES "${graph_sources}")

find_library(RDKIT_MolDraw2D RDKitMolDraw2D REQUIRED)
add_library(graphsieve_depict MODULE ${depict_source})
graphsieve_target(graphsieve_depict)
target_link_libraries(graphsieve_depict PRIVATE ${RDKIT_MolDraw2D} rdkit)
set_target_properties(graphsieve_depict PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
