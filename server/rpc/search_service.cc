#include "graph/error.h"
#include "graphsieve/v1/search_service.grpc.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/common_call.h"
#include "server/rpc/match_call.h"

namespace graphsieve {
namespace {

constexpr size_t kArenaBlockBytes = 64 << 10;

class SearchService final
    : public v1::SearchService::WithSplitStreamingMethod_Match<v1::SearchService::Service> {
 public:
  explicit SearchService(Backend backend) : backend_(backend) {}

  grpc::Status StreamedMatch(
      grpc::ServerContext* context,
      grpc::ServerSplitStreamer<v1::MatchRequest, v1::MatchResponse>* writer) override {
    return answer("Match", *context, [&] {
      // No other thread can help with a request's many small parts, and an arena makes short work
      // of them.
      google::protobuf::ArenaOptions options;
      options.max_block_size = kArenaBlockBytes;
      google::protobuf::Arena arena(options);
      auto* request = google::protobuf::Arena::CreateMessage<v1::MatchRequest>(&arena);
      if (!writer->Read(request)) refuse("the request is no MatchRequest, or is too large");
      answer_match(
          *request, backend_, [&](const auto& response) { return writer->Write(response); },
          [&] { return context->IsCancelled(); });
    });
  }

  grpc::Status CommonSubgraph(grpc::ServerContext* context,
                              const v1::CommonSubgraphRequest* request,
                              grpc::ServerWriter<v1::CommonSubgraphResponse>* writer) override {
    return answer("CommonSubgraph", *context, [&] {
      answer_common(
          *request, backend_, [&](const auto& response) { return writer->Write(response); },
          [&] { return context->IsCancelled(); });
    });
  }

 private:
  Backend backend_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_search_service(Backend backend) {
  return std::make_unique<SearchService>(backend);
}

}  // namespace graphsieve
