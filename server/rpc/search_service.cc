#include "graphsieve/v1/search_service.grpc.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/common_call.h"
#include "server/rpc/match_call.h"

namespace graphsieve {
namespace {

class SearchService final : public v1::SearchService::Service {
 public:
  explicit SearchService(Backend backend) : backend_(backend) {}

  grpc::Status Match(grpc::ServerContext* context, const v1::MatchRequest* request,
                     grpc::ServerWriter<v1::MatchResponse>* writer) override {
    return answer("Match", *context, [&] {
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
