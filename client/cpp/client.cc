#include "client/cpp/client.h"

#include <grpcpp/channel.h>

#include <atomic>
#include <exception>
#include <thread>

#include "graphsieve/v1/admin_service.grpc.pb.h"
#include "graphsieve/v1/collection_service.grpc.pb.h"
#include "graphsieve/v1/graph_service.grpc.pb.h"
#include "graphsieve/v1/search_service.grpc.pb.h"

namespace graphsieve {
namespace {

void require_ok(const grpc::Status& status, const std::string& address) {
  if (status.ok()) return;
  // gRPC's own words, as a call that the server cancels can carry no others.
  if (status.error_message() == "Cancelled on the server side") {
    throw CallError(status.error_code(),
                    "the server cancelled the call: it was kept waiting past its --stall-timeout "
                    "or --max-query-time, or is stopping");
  }
  std::string message = status.error_message();
  if (status.error_code() == grpc::UNAVAILABLE && !address.empty()) {
    const auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
    if (says("failed to connect") && (says("Socket closed") || says("reset by peer"))) {
      message += "; it hung up, as one does that wants TLS or a client certificate";
    }
    message = "the server at " + address + " is unavailable: " + message;
  }
  throw CallError(status.error_code(), message);
}

template <typename Service, typename Request, typename Response>
Response call(grpc::Status (Service::Stub::*method)(grpc::ClientContext*, const Request&,
                                                    Response*),
              const Request& request, const std::shared_ptr<grpc::Channel>& channel,
              const std::string& address) {
  grpc::ClientContext context;
  Response response;
  require_ok((Service::NewStub(channel).get()->*method)(&context, request, &response), address);
  return response;
}

template <typename Service, typename Request, typename Response>
void stream(std::unique_ptr<grpc::ClientReader<Response>> (Service::Stub::*method)(
                grpc::ClientContext*, const Request&),
            const Request& request, const std::shared_ptr<grpc::Channel>& channel,
            const std::string& address,
            const std::type_identity_t<std::function<bool(const Response&)>>& take) {
  grpc::ClientContext context;
  const auto stub = Service::NewStub(channel);
  const auto reader = (stub.get()->*method)(&context, request);
  Response response;
  // Leaving early destroys the context, which cancels the call.
  while (reader->Read(&response)) {
    if (!take(response)) return;
  }
  require_ok(reader->Finish(), address);
}

}  // namespace

Client::Client(const std::string& address, const Credentials& credentials)
    : channel_(open_channel(address, credentials)), address_(address) {}

Client::Client(std::shared_ptr<grpc::Channel> channel) : channel_(std::move(channel)) {}

v1::Collection Client::create(const v1::CreateCollectionRequest& request) const {
  using Service = v1::CollectionService;
  return call<Service>(&Service::Stub::CreateCollection, request, channel_, address_).collection();
}

std::vector<v1::Collection> Client::list() const {
  using Service = v1::CollectionService;
  const auto response = call<Service>(&Service::Stub::ListCollections, v1::ListCollectionsRequest(),
                                      channel_, address_);
  return {response.collections().begin(), response.collections().end()};
}

v1::Collection Client::describe(const std::string& collection) const {
  using Service = v1::CollectionService;
  v1::DescribeCollectionRequest request;
  request.set_name(collection);
  return call<Service>(&Service::Stub::DescribeCollection, request, channel_, address_)
      .collection();
}

void Client::drop(const std::string& collection) const {
  using Service = v1::CollectionService;
  v1::DropCollectionRequest request;
  request.set_name(collection);
  call<Service>(&Service::Stub::DropCollection, request, channel_, address_);
}

void Client::ingest(const v1::IngestOptions& options,
                    const std::function<bool(v1::IngestRequest&)>& next_batch,
                    const std::function<void(const v1::IngestResponse&)>& acknowledged) const {
  grpc::ClientContext context;
  const auto stub = v1::GraphService::NewStub(channel_);
  const auto batches = stub->Ingest(&context);
  std::atomic<bool> has_stopped = false;
  std::exception_ptr listener_failure;
  std::thread listener([&] {
    try {
      for (v1::IngestResponse response; batches->Read(&response);) {
        has_stopped = response.stopped();
        acknowledged(response);
      }
    } catch (...) {
      listener_failure = std::current_exception();
      context.TryCancel();
    }
  });

  std::exception_ptr sender_failure;
  try {
    v1::IngestRequest request;
    *request.mutable_options() = options;
    while (batches->Write(request) && !has_stopped) {
      request = {};
      if (!next_batch(request)) break;
    }
  } catch (...) {
    sender_failure = std::current_exception();
  }
  batches->WritesDone();
  listener.join();
  if (listener_failure) std::rethrow_exception(listener_failure);
  const grpc::Status status = batches->Finish();
  if (sender_failure) std::rethrow_exception(sender_failure);
  require_ok(status, address_);
}

v1::Graph Client::get(const std::string& collection, const std::string& id) const {
  v1::GetGraphRequest request;
  request.set_collection(collection);
  request.set_id(id);
  v1::Graph graph;
  stream<v1::GraphService>(&v1::GraphService::Stub::GetGraph, request, channel_, address_,
                           [&](const v1::GetGraphResponse& piece) {
                             graph.MergeFrom(piece.graph());
                             return true;
                           });
  return graph;
}

void Client::export_graphs(const std::string& collection,
                           const std::function<void(const v1::Graph&)>& take,
                           const std::function<void(const v1::Survey&)>& surveyed) const {
  v1::ExportGraphsRequest request;
  request.set_collection(collection);
  request.set_with_survey(static_cast<bool>(surveyed));
  v1::Graph graph;
  stream<v1::GraphService>(&v1::GraphService::Stub::ExportGraphs, request, channel_, address_,
                           [&](const v1::ExportGraphsResponse& response) {
                             if (response.has_survey()) surveyed(response.survey());
                             for (const v1::Record& record : response.records()) {
                               graph.MergeFrom(record.graph());
                               if (record.continues()) continue;
                               take(graph);
                               graph.Clear();
                             }
                             return true;
                           });
}

v1::DeleteGraphsResponse Client::remove(const std::string& collection,
                                        const std::vector<std::string>& ids) const {
  v1::DeleteGraphsRequest request;
  request.set_collection(collection);
  request.mutable_ids()->Add(ids.begin(), ids.end());
  return call<v1::GraphService>(&v1::GraphService::Stub::DeleteGraphs, request, channel_, address_);
}

void Client::match(const v1::MatchRequest& request,
                   const std::function<bool(const v1::MatchResponse&)>& take) const {
  stream<v1::SearchService>(&v1::SearchService::Stub::Match, request, channel_, address_, take);
}

void Client::common_subgraph(
    const v1::CommonSubgraphRequest& request,
    const std::function<bool(const v1::CommonSubgraphResponse&)>& take) const {
  stream<v1::SearchService>(&v1::SearchService::Stub::CommonSubgraph, request, channel_, address_,
                            take);
}

v1::DatabaseTotals Client::backup(const std::function<void(std::string_view)>& take) const {
  v1::DatabaseTotals totals;
  stream<v1::AdminService>(&v1::AdminService::Stub::Backup, v1::BackupRequest(), channel_, address_,
                           [&](const v1::BackupResponse& response) {
                             if (!response.data().empty()) take(response.data());
                             totals = response.totals();
                             return true;
                           });
  return totals;
}

v1::DatabaseTotals Client::restore(const v1::RestoreOptions& options,
                                   const std::function<bool(std::string&)>& next) const {
  grpc::ClientContext context;
  v1::RestoreResponse response;
  const auto stub = v1::AdminService::NewStub(channel_);
  const auto pieces = stub->Restore(&context, &response);
  v1::RestoreRequest request;
  *request.mutable_options() = options;
  // If `next` throws, that destroys the context, which cancels the call.
  while (pieces->Write(request)) {
    request = {};
    if (!next(*request.mutable_data())) break;
  }
  pieces->WritesDone();
  require_ok(pieces->Finish(), address_);
  return response.totals();
}

v1::DatabaseTotals Client::check(const std::function<void(const v1::CheckProblem&)>& take) const {
  v1::DatabaseTotals totals;
  stream<v1::AdminService>(&v1::AdminService::Stub::Check, v1::CheckRequest(), channel_, address_,
                           [&](const v1::CheckResponse& response) {
                             for (const auto& problem : response.problems()) take(problem);
                             totals = response.totals();
                             return true;
                           });
  return totals;
}

v1::DatabaseTotals Client::rebuild_index() const {
  using Service = v1::AdminService;
  return call<Service>(&Service::Stub::RebuildIndex, v1::RebuildIndexRequest(), channel_, address_)
      .totals();
}

}  // namespace graphsieve
