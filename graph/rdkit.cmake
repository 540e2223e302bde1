# RDKit ships no CMake configuration.
find_path(RDKIT_INCLUDE_DIR GraphMol/RWMol.h PATH_SUFFIXES rdkit REQUIRED)
add_library(rdkit INTERFACE)
target_include_directories(rdkit SYSTEM INTERFACE ${RDKIT_INCLUDE_DIR})
# Its headers lay out some classes by these settings, yet do not include them.
target_compile_options(rdkit INTERFACE "SHELL:-include RDGeneral/RDConfig.h")
foreach(part FileParsers Depictor SmilesParse GraphMol RDGeometryLib DataStructs RDGeneral)
  find_library(RDKIT_${part} RDKit${part} REQUIRED)
  target_link_libraries(rdkit INTERFACE ${RDKIT_${part}})
endforeach()
