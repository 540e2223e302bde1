#include "client/cli/label_census.h"

#include <fmt/format.h>

#include "client/cli/console.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr size_t kMostLabels = 1'000'000;
constexpr size_t kMostKeys = 12;
constexpr uint64_t kFewestDisplayNames = 3;

std::string labels_of(const LabelCensus::Part& part, const std::string& noun) {
  if (part.labels.empty()) return "no " + noun + 's';
  return (part.labels.size() == kMostLabels ? "at least " : "") + counted(part.labels.size(), noun);
}

}  // namespace

std::string LabelCensus::Part::listed_keys() const {
  return fmt::format("{}{}", fmt::join(keys, ", "), keys.size() == kMostKeys ? ", ..." : "");
}

void LabelCensus::add(const Graph& graph) {
  uses_.assign(graph.tags.size(), 0);
  for (const uint32_t tag : graph.vertex_tags) ++uses_[tag];
  count_tags(graph, vertices_);
  uses_.assign(graph.tags.size(), 0);
  for (const Edge& edge : graph.edges) ++uses_[edge.tag];
  count_tags(graph, edges_);
}

void LabelCensus::count_tags(const Graph& graph, Part& part) {
  for (size_t number = 0; number < uses_.size(); ++number) {
    if (uses_[number] == 0) continue;
    const Tag& tag = graph.tags[number];
    part.elements += uses_[number];
    if (const auto label = tag.label()) {
      part.labelled += uses_[number];
      if (part.labels.size() < kMostLabels)
        part.labels.insert(std::hash<std::string_view>()(*label));
    }
    if (part.keys.size() == kMostKeys) continue;
    for (const Attribute& attribute : tag.attributes()) {
      if (part.keys.size() < kMostKeys) part.keys.insert(shortened(attribute.key));
    }
  }
}

std::string LabelCensus::summary() const {
  return labels_of(vertices_, "vertex label") + ", " + labels_of(edges_, "edge label");
}

bool LabelCensus::has_display_names() const {
  const uint64_t labels = vertices_.labels.size();
  return labels >= kFewestDisplayNames &&
         (labels == kMostLabels || 10 * labels >= 9 * vertices_.labelled);
}

}  // namespace graphsieve
