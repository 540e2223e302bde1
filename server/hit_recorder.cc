#include "server/hit_recorder.h"

#include <algorithm>
#include <utility>

#include "graph/formats/properties.h"

namespace graphsieve {

void keep_highest(Figures& highest, const Figures& more) {
  for (const auto& [name, value] : more) highest[name] = std::max(highest[name], value);
}

void HitRecorder::search(uint32_t position, Matcher& matcher, PackedGraph graph) {
  ++findings_.candidates;
  position_ = position;
  Tally tally;
  try {
    matcher.match(graph, tally);
  } catch (const Interrupted&) {
    add_figures(matcher);
    end_graph(tally);
    throw;
  }
  end_graph(tally);
  flush_if_full();
}

void HitRecorder::take(Mapping mapping) {
  Hits& hits = findings_.hits;
  if (!has_entry_) {
    hits.resumes_graph |= has_mappings_;
    has_mappings_ = has_entry_ = true;
    add_entry();
    hits.counts.emplace_back();
    if (query_.lists_hits) hits.mapping_sizes.push_back(static_cast<uint32_t>(mapping.size()));
    if (query_.lists_hits && query_.with_serials) hits.serials.push_back(ids_->serial(position_));
  }
  hits.counts.back() += 1;
  if (query_.lists_hits) hits.mappings.insert(hits.mappings.end(), mapping.begin(), mapping.end());
  flush_if_full();
}

void HitRecorder::add_properties() {
  constexpr size_t kBytesPerProperty = 64;
  const Graph details = target_.details(ids_->serial(position_));
  Attributes& wanted = findings_.hits.properties.emplace_back();
  findings_.hits.property_bytes += kBytesPerProperty;
  for (const std::string& key : query_.with_properties) {
    const Attribute* property = find_property(details.properties, key);
    if (property == nullptr) continue;
    wanted.push_back({key, property->value});
    const auto* text = std::get_if<std::string>(&property->value);
    findings_.hits.property_bytes +=
        kBytesPerProperty + key.size() + (text != nullptr ? text->size() : 0);
  }
}

void HitRecorder::end_graph(const Tally& tally) {
  findings_.nodes += tally.nodes;
  findings_.limited |= tally.limited;
  has_mappings_ = has_entry_ = false;
  if (tally.mappings.value() == 0) return;
  ++graphs_;
  if (streams_mappings_) return;
  add_entry();
  if (query_.report == Report::count) findings_.hits.counts.push_back(tally.mappings);
}

void HitRecorder::flush() {
  if (findings_.hits.entries == 0) return;
  findings_.hits.ends_within_graph = has_mappings_;
  has_entry_ = false;
  emit_(std::exchange(findings_, {}));
}

}  // namespace graphsieve
