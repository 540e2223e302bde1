#include <set>

#include "graphsieve/v1/graph_service.grpc.pb.h"
#include "proto/convert/graph_messages.h"
#include "server/ingest.h"
#include "server/rpc/call.h"
#include "server/rpc/export_call.h"
#include "server/rpc/record_batches.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

using IngestStream = grpc::ServerReaderWriter<v1::IngestResponse, v1::IngestRequest>;

LoadOptions load_options_from(const v1::IngestOptions& options) {
  return {enum_from<OnExisting>(options.on_existing(), v1::OnExisting_MAX, "on_existing"),
          options.id_prefix(), options.source(), options.strict()};
}

class GraphService final : public v1::GraphService::Service {
 public:
  explicit GraphService(Backend backend) : backend_(backend) {}

  grpc::Status Ingest(grpc::ServerContext* context, IngestStream* stream) override {
    return answer("Ingest", *context, [&] { ingest(*context, *stream); });
  }

  grpc::Status GetGraph(grpc::ServerContext* context, const v1::GetGraphRequest* request,
                        grpc::ServerWriter<v1::GetGraphResponse>* writer) override {
    return answer("GetGraph", *context, [&] {
      v1::Graph whole;
      to_message(backend_.database().snapshot(request->collection()).graph(request->id()), whole);
      split_into_pieces(std::move(whole), [&](v1::Graph& piece, bool /*continues*/) {
        v1::GetGraphResponse response;
        *response.mutable_graph() = std::move(piece);
        if (!writer->Write(response)) throw Interrupted{};
      });
    });
  }

  grpc::Status ExportGraphs(grpc::ServerContext* context, const v1::ExportGraphsRequest* request,
                            grpc::ServerWriter<v1::ExportGraphsResponse>* writer) override {
    return answer("ExportGraphs", *context, [&] {
      Interrupt interrupt([&] {
        if (context->IsCancelled()) throw Interrupted{};
      });
      answer_export(*request, backend_.database(), interrupt, [&](const auto& response) {
        if (!writer->Write(response)) throw Interrupted{};
      });
    });
  }

  grpc::Status DeleteGraphs(grpc::ServerContext* context, const v1::DeleteGraphsRequest* request,
                            v1::DeleteGraphsResponse* response) override {
    return answer("DeleteGraphs", *context, [&] {
      const std::vector<std::string> ids(request->ids().begin(), request->ids().end());
      const auto missing = backend_.database().remove(request->collection(), ids);
      response->set_deleted(std::set(ids.begin(), ids.end()).size() - missing.size());
      response->mutable_missing_ids()->Add(missing.begin(), missing.end());
      settle_segments(backend_.database(), backend_.pool(), request->collection(),
                      [&] { return context->IsCancelled(); });
    });
  }

 private:
  void ingest(grpc::ServerContext& context, IngestStream& stream) {
    v1::IngestRequest request;
    if (!stream.Read(&request) || !request.has_options()) {
      refuse("the first request of an ingest stream needs options");
    }
    graphsieve::Ingest load(backend_.database(), backend_.pool(), request.options().collection(),
                            load_options_from(request.options()),
                            {[&](const BatchOutcome& outcome, bool stopped) {
                               stream.Write(acknowledgement_of(outcome, stopped));
                             },
                             [&] { return context.IsCancelled(); }});

    RecordAssembler assembler;
    for (;;) {
      const auto records = std::make_shared<std::vector<v1::Record>>(
          assembler.take(request, backend_.database().options().segment_graphs));
      const auto fill = [records, spec = load.spec()](LoadBatch& batch, Interrupt& interrupt) {
        fill_batch(*records, spec, batch, interrupt);
      };
      if (!records->empty() && !load.add(fill)) return load.finish();
      if (!stream.Read(&request)) break;
      if (request.has_options()) refuse("only the first request of an ingest stream has options");
    }
    load.finish();
    if (context.IsCancelled()) throw Interrupted{};
    if (assembler.is_within_graph() && !load.has_stopped()) {
      refuse("the stream ended before the last piece of a graph");
    }
  }

  Backend backend_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_graph_service(Backend backend) {
  return std::make_unique<GraphService>(backend);
}

}  // namespace graphsieve
