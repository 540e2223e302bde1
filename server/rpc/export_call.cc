#include "server/rpc/export_call.h"

#include <unordered_set>

#include "proto/convert/graph_messages.h"
#include "storage/record.h"

namespace graphsieve {
namespace {

constexpr size_t kResponseBytes = 512 << 10;

v1::Survey survey_of(const Snapshot& snapshot, Interrupt& interrupt) {
  v1::Survey survey;
  std::unordered_set<std::string> keys;
  snapshot.for_each_record([&](std::string_view record) {
    interrupt.tick(64);
    const Graph details = decode_record_details(record);
    for (const Attribute& property : details.properties) {
      if (keys.insert(property.key).second) survey.add_property_keys(property.key);
    }
    if (details.source.format == SourceText::Format::molfile)
      survey.set_molfiles(survey.molfiles() + 1);
  });
  return survey;
}

}  // namespace

void answer_export(const v1::ExportGraphsRequest& request, const Database& database,
                   Interrupt& interrupt,
                   const std::function<void(const v1::ExportGraphsResponse&)>& write) {
  const Snapshot snapshot = database.snapshot(request.collection());
  v1::ExportGraphsResponse response;
  size_t bytes = 0;
  const auto send = [&] {
    write(response);
    response = {};
    bytes = 0;
  };
  if (request.with_survey()) {
    *response.mutable_survey() = survey_of(snapshot, interrupt);
    send();
  }
  snapshot.for_each_record([&](std::string_view stored) {
    v1::Graph whole;
    to_message(decode_record(stored), whole);
    split_into_pieces(std::move(whole), [&](v1::Graph& piece, bool continues) {
      v1::Record& record = *response.add_records();
      *record.mutable_graph() = std::move(piece);
      record.set_continues(continues);
      bytes += record.ByteSizeLong();
      if (bytes >= kResponseBytes) send();
    });
  });
  if (response.records_size() != 0) send();
}

}  // namespace graphsieve
