#include <set>

#include "graphsieve/v1/graph_service.pb.h"
#include "proto/convert/graph_messages.h"
#include "server/ingest.h"
#include "server/rpc/call.h"
#include "server/rpc/export_call.h"
#include "server/rpc/record_batches.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

LoadOptions load_options_from(const v1::IngestOptions& options) {
  return {enum_from<OnExisting>(options.on_existing(), v1::OnExisting_MAX, "on_existing"),
          options.id_prefix(), options.source(), options.strict()};
}

void ingest(Call& call) {
  v1::IngestRequest request;
  if (!call.read(request) || !request.has_options()) {
    refuse("the first request of an ingest stream needs options");
  }
  call.record().collection = request.options().collection();
  const auto acknowledge = [&](const BatchOutcome& outcome, bool stopped) {
    call.record().graphs += outcome.stored;
    call.try_write(acknowledgement_of(outcome, stopped));
  };
  Ingest load(call.database(), call.pool(), request.options().collection(),
              load_options_from(request.options()),
              {acknowledge, [&] { return call.is_cancelled(); }});

  RecordAssembler assembler(call.limits());
  for (;;) {
    const auto records = std::make_shared<std::vector<v1::Record>>(
        assembler.take(request, call.database().options().segment_graphs));
    const auto fill = [records, &call, spec = load.spec()](LoadBatch& batch, Interrupt& interrupt) {
      fill_batch(*records, spec, call.limits(), batch, interrupt);
    };
    if (!records->empty() && !load.add(fill)) return load.finish();
    if (!call.await(request)) break;
    if (request.has_options()) refuse("only the first request of an ingest stream has options");
  }
  load.finish();
  call.check_cancelled();
  if (assembler.is_within_graph() && !load.has_stopped()) {
    refuse("the stream ended before the last piece of a graph");
  }
}

void get_graph(Call& call) {
  const auto request = call.request<v1::GetGraphRequest>();
  call.record().collection = request.collection();
  v1::Graph whole;
  to_message(call.database().snapshot(request.collection()).graph(request.id()), whole);
  split_into_pieces(std::move(whole), [&](v1::Graph& piece, bool /*continues*/) {
    v1::GetGraphResponse response;
    *response.mutable_graph() = std::move(piece);
    call.write(response);
  });
}

void export_graphs(Call& call) {
  const auto request = call.request<v1::ExportGraphsRequest>();
  call.record().collection = request.collection();
  Interrupt interrupt([&] { call.check_cancelled(); });
  answer_export(request, call.database(), interrupt,
                [&](const auto& response) { call.write(response); });
}

void delete_graphs(Call& call) {
  const auto request = call.request<v1::DeleteGraphsRequest>();
  call.record().collection = request.collection();
  const std::vector<std::string> ids(request.ids().begin(), request.ids().end());
  const auto missing = call.database().remove(request.collection(), ids);
  v1::DeleteGraphsResponse response;
  response.set_deleted(std::set(ids.begin(), ids.end()).size() - missing.size());
  response.mutable_missing_ids()->Add(missing.begin(), missing.end());
  call.record().graphs = response.deleted();
  settle_segments(call.database(), call.pool(), request.collection(),
                  [&] { return call.is_cancelled(); });
  call.reply(response);
}

}  // namespace

RpcService graph_service() {
  return {"graphsieve.v1.GraphService",
          {{"Ingest", Right::write, Weight::transfer, ingest},
           {"GetGraph", Right::read, Weight::light, get_graph},
           {"ExportGraphs", Right::read, Weight::transfer, export_graphs},
           {"DeleteGraphs", Right::write, Weight::light, delete_graphs}}};
}

}  // namespace graphsieve
