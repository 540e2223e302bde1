# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS graphsieve)
# The command seeks its module in ../lib/graphsieve, whatever the system calls its library folder.
install(TARGETS graphsieve_depict DESTINATION lib/graphsieve)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME graphsieve)
install(FILES graphsieve.sysusers DESTINATION lib/sysusers.d RENAME graphsieve.conf)
install(FILES ../README.md DESTINATION share/doc/graphsieve)
install(DIRECTORY ../docs DESTINATION share/doc/graphsieve PATTERN *.sh EXCLUDE)

# The C++ client. The protos sit beside their headers, where protoc looks by default.
install(TARGETS graphsieve_client graphsieve_proto DESTINATION lib)
install(DIRECTORY ../proto/graphsieve DESTINATION include FILES_MATCHING PATTERN *.proto)
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/graphsieve DESTINATION include
  FILES_MATCHING PATTERN *.h)
configure_package_config_file(graphsieve-config.cmake.in graphsieve-config.cmake
  INSTALL_DESTINATION lib/cmake/graphsieve)
write_basic_package_version_file(graphsieve-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/graphsieve-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/graphsieve-config-version.cmake DESTINATION lib/cmake/graphsieve)

install(CODE "set(scratch [[${CMAKE_CURRENT_BINARY_DIR}]])")
install(SCRIPT install.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The graphsieve project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "graph query database server")
set(CPACK_PACKAGE_DESCRIPTION
  "Exact subgraph search and maximum common subgraphs across collections of\ngraphs or molecules, from the command line or over gRPC.")
set(CPACK_STRIP_FILES ON)
# With this, install.cmake sees the final prefix and not CPack's staging folder.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
# Graphviz's plugins come with libgvc6, which this finds.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libgrpc++-dev, libprotobuf-dev")
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA CONFIGURE_DEPENDS debian/*)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
