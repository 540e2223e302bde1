pkg_check_modules(GRPC REQUIRED IMPORTED_TARGET GLOBAL grpc++ protobuf)
find_program(PROTOC protoc REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATHS /usr/share /usr/local/share
  PATH_SUFFIXES grpc-proto REQUIRED)

file(GLOB api RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS graphsieve/v1/*.proto)
list(TRANSFORM api PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE api_paths)

set(generated)
foreach(file IN LISTS api ITEMS grpc/health/v1/health.proto
    grpc/reflection/v1/reflection.proto grpc/reflection/v1alpha/reflection.proto)
  string(REGEX REPLACE "\\.proto$" "" stem ${CMAKE_CURRENT_BINARY_DIR}/${file})
  set(outputs ${stem}.pb.cc ${stem}.pb.h)
  set(grpc_flags)
  if(file MATCHES "(_service|health)\\.proto$")
    list(APPEND outputs ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
    set(grpc_flags --grpc_out=. --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN})
  endif()
  add_custom_command(OUTPUT ${outputs}
    COMMAND ${PROTOC} -I${CMAKE_CURRENT_SOURCE_DIR} -I${GRPC_PROTO_DIR} --cpp_out=. ${grpc_flags}
            ${file}
    DEPENDS ${api_paths})
  list(APPEND generated ${outputs})
endforeach()

add_library(graphsieve_proto STATIC ${generated})
target_include_directories(graphsieve_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(graphsieve_proto PUBLIC PkgConfig::GRPC Threads::Threads)

add_subdirectory(convert)
