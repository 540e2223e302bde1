#include "server/rpc/call.h"
#include "server/rpc/common_call.h"
#include "server/rpc/match_call.h"

namespace graphsieve {
namespace {

constexpr size_t kArenaBlockBytes = 64 << 10;

template <typename Request, void (*Answer)(const Request&, Call&)>
void search(Call& call) {
  // No other thread can help with a request's many small parts, and an arena makes short work of
  // them.
  google::protobuf::ArenaOptions options;
  options.max_block_size = kArenaBlockBytes;
  google::protobuf::Arena arena(options);
  Request& request = *google::protobuf::Arena::CreateMessage<Request>(&arena);
  call.read_request(request);
  call.record().collection = request.target().collection();
  if (exceeds<uint64_t>(request.patterns_size(), call.limits().patterns)) {
    refuse("the call has {} patterns, but the server's --max-patterns is {}",
           request.patterns_size(), call.limits().patterns);
  }
  Answer(request, call);
}

}  // namespace

RpcService search_service() {
  return {"graphsieve.v1.SearchService",
          {{"Match", Right::read, Weight::query, search<v1::MatchRequest, answer_match>},
           {"CommonSubgraph", Right::read, Weight::query,
            search<v1::CommonSubgraphRequest, answer_common>}}};
}

}  // namespace graphsieve
