#include <numeric>

#include "graphsieve/v1/collection_service.pb.h"
#include "server/rpc/call.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

void describe(const Snapshot& snapshot, v1::Collection& message) {
  const CollectionInfo& info = snapshot.info();
  message.set_name(info.spec.name);
  message.set_content(static_cast<v1::Content>(info.spec.content));
  message.set_directed(info.spec.directed);
  message.set_graphs(info.graph_count);
  message.set_vertices(info.vertex_count);
  message.set_edges(info.edge_count);
  message.set_segments(info.segments.size());
  uint64_t bytes = 0;
  for (const SegmentInfo& segment : info.segments) {
    bytes = std::accumulate(segment.part_bytes.begin(), segment.part_bytes.end(), bytes);
  }
  message.set_search_bytes(bytes);
}

void create_collection(Call& call) {
  const auto request = call.request<v1::CreateCollectionRequest>();
  call.record().collection = request.name();
  call.database().create(spec_from(request.name(), request.content(), request.directed()));
  v1::CreateCollectionResponse response;
  describe(call.database().snapshot(request.name()), *response.mutable_collection());
  call.reply(response);
}

void list_collections(Call& call) {
  call.request<v1::ListCollectionsRequest>();
  v1::ListCollectionsResponse response;
  for (const Snapshot& snapshot : call.database().collections()) {
    describe(snapshot, *response.add_collections());
  }
  call.reply(response);
}

void describe_collection(Call& call) {
  const auto request = call.request<v1::DescribeCollectionRequest>();
  call.record().collection = request.name();
  v1::DescribeCollectionResponse response;
  describe(call.database().snapshot(request.name()), *response.mutable_collection());
  call.reply(response);
}

void drop_collection(Call& call) {
  const auto request = call.request<v1::DropCollectionRequest>();
  call.record().collection = request.name();
  call.database().drop(request.name());
  call.reply(v1::DropCollectionResponse());
}

}  // namespace

RpcService collection_service() {
  return {"graphsieve.v1.CollectionService",
          {{"CreateCollection", Right::write, Weight::light, create_collection},
           {"ListCollections", Right::read, Weight::light, list_collections},
           {"DescribeCollection", Right::read, Weight::light, describe_collection},
           {"DropCollection", Right::write, Weight::light, drop_collection}}};
}

}  // namespace graphsieve
