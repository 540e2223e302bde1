#include <numeric>

#include "graphsieve/v1/collection_service.grpc.pb.h"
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

class CollectionService final : public v1::CollectionService::Service {
 public:
  explicit CollectionService(Backend backend) : backend_(backend) {}

  grpc::Status CreateCollection(grpc::ServerContext* context,
                                const v1::CreateCollectionRequest* request,
                                v1::CreateCollectionResponse* response) override {
    return answer("CreateCollection", *context, [&] {
      backend_.database().create(
          spec_from(request->name(), request->content(), request->directed()));
      describe(backend_.database().snapshot(request->name()), *response->mutable_collection());
    });
  }

  grpc::Status ListCollections(grpc::ServerContext* context,
                               const v1::ListCollectionsRequest* /*request*/,
                               v1::ListCollectionsResponse* response) override {
    return answer("ListCollections", *context, [&] {
      for (const Snapshot& snapshot : backend_.database().collections()) {
        describe(snapshot, *response->add_collections());
      }
    });
  }

  grpc::Status DescribeCollection(grpc::ServerContext* context,
                                  const v1::DescribeCollectionRequest* request,
                                  v1::DescribeCollectionResponse* response) override {
    return answer("DescribeCollection", *context, [&] {
      describe(backend_.database().snapshot(request->name()), *response->mutable_collection());
    });
  }

  grpc::Status DropCollection(grpc::ServerContext* context,
                              const v1::DropCollectionRequest* request,
                              v1::DropCollectionResponse* /*response*/) override {
    return answer("DropCollection", *context, [&] { backend_.database().drop(request->name()); });
  }

 private:
  Backend backend_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_collection_service(Backend backend) {
  return std::make_unique<CollectionService>(backend);
}

}  // namespace graphsieve
