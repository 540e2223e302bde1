// gRPC's own reflection service cannot be put behind a token, so this stands in for it.

#include <google/protobuf/descriptor.pb.h>

#include <set>

#include "grpc/health/v1/health.pb.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "grpc/reflection/v1alpha/reflection.pb.h"
#include "grpcpp/support/status_code_enum.h"
#include "server/rpc/call.h"

namespace graphsieve {
namespace {

namespace reflection = grpc::reflection::v1;
using google::protobuf::FileDescriptor;

void add_with_imports(const FileDescriptor& file, std::set<const FileDescriptor*>& added,
                      reflection::FileDescriptorResponse& response) {
  if (!added.insert(&file).second) return;
  google::protobuf::FileDescriptorProto message;
  file.CopyTo(&message);
  response.add_file_descriptor_proto(message.SerializeAsString());
  for (int i = 0; i < file.dependency_count(); ++i) {
    add_with_imports(*file.dependency(i), added, response);
  }
}

reflection::ServerReflectionResponse reflect(const reflection::ServerReflectionRequest& request,
                                             const std::vector<std::string>& services) {
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
  reflection::ServerReflectionResponse response;
  response.set_valid_host(request.host());
  *response.mutable_original_request() = request;
  const FileDescriptor* file =
      request.has_file_by_filename()
          ? pool.FindFileByName(request.file_by_filename())
          : pool.FindFileContainingSymbol(request.file_containing_symbol());
  if (request.has_list_services()) {
    for (const std::string& name : services) {
      response.mutable_list_services_response()->add_service()->set_name(name);
    }
  } else if (file != nullptr) {
    std::set<const FileDescriptor*> added;
    add_with_imports(*file, added, *response.mutable_file_descriptor_response());
  } else if (const std::string& type = request.all_extension_numbers_of_type();
             pool.FindMessageTypeByName(type) != nullptr) {
    // No message of the API has extensions.
    response.mutable_all_extension_numbers_response()->set_base_type_name(type);
  } else {
    response.mutable_error_response()->set_error_code(grpc::NOT_FOUND);
    response.mutable_error_response()->set_error_message("there is no such file or symbol");
  }
  return response;
}

// Naming the service by a message of its file links the file's descriptors in.
template <typename Message>
std::string service_beside() {
  return Message::descriptor()->file()->service(0)->full_name();
}

}  // namespace

std::vector<RpcService> reflection_services(std::span<const RpcService> served) {
  // The two versions have the same messages on the wire.
  std::vector<RpcService> versions{
      {service_beside<reflection::ServerReflectionRequest>()},
      {service_beside<grpc::reflection::v1alpha::ServerReflectionRequest>()}};
  std::vector<std::string> names;
  for (const RpcService& service : served) names.push_back(service.name);
  names.push_back(service_beside<grpc::health::v1::HealthCheckRequest>());
  for (const RpcService& version : versions) names.push_back(version.name);

  const auto body = [names](Call& call) {
    for (reflection::ServerReflectionRequest request; call.read(request);) {
      call.write(reflect(request, names));
    }
  };
  for (RpcService& version : versions) {
    version.methods.push_back({"ServerReflectionInfo", Right::read, Weight::light, body});
  }
  return versions;
}

}  // namespace graphsieve
