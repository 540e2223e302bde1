#pragma once

#include <fmt/core.h>

#include <map>
#include <string>
#include <vector>

#include "graph/formats/format.h"
#include "graph/formats/json_events.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {

struct ReadText {
  /// "ID| SKETCH" for a graph, "line N: PROBLEM" for a bad record.
  std::vector<std::string> records;
  std::vector<Graph> graphs;
  std::vector<std::string> warnings;
  /// Of each graph by details_of(), and of each bad record as above, a line each.
  std::string details;
  std::string_view format;
  /// As the file or its format says.
  std::optional<bool> directed;
};

/// All of a graph: "ID{KEY=VALUE}| NAME:LABEL{KEY=VALUE} NAME-NAME:LABEL", with text in quotes.
inline std::string details_of(const Graph& graph) {
  const auto listed = [](const Attributes& attributes) {
    std::string text;
    for (const Attribute& attribute : attributes) {
      text += (text.empty() ? "{" : ",") + attribute.key + '=' + json_value(attribute.value);
    }
    return text.empty() ? text : text + '}';
  };
  const auto tag = [&](uint32_t number) {
    const auto label = graph.tags[number].label();
    return (label ? ':' + std::string(*label) : "") + listed(graph.tags[number].attributes());
  };
  const auto name = [&](uint32_t vertex) {
    return graph.vertex_names.empty() ? std::to_string(vertex) : graph.vertex_names[vertex];
  };
  std::string text = graph.id + listed(graph.properties) + '|' + graph.source.text;
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    text += ' ' + name(vertex) + tag(graph.vertex_tags[vertex]);
  }
  for (const Edge& edge : graph.edges) {
    text += ' ' + name(edge.source) + '-' + name(edge.target) + tag(edge.tag);
  }
  return text;
}

/// Reads `bytes` as a file called `name`, whose format is detected.
inline ReadText read_text(const std::string& bytes, ReadOptions options = {},
                          const std::string& name = "file") {
  ReadText read;
  options.warn = [&](const std::string& warning) { read.warnings.push_back(warning); };
  Input input = Input::from_bytes(name, bytes);
  const Format& format = detect_format(input, options);
  const auto reader = format.open(input, options);
  read.format = format.name;
  read.directed = reader->traits().directed;
  if (read.directed && !options.overrides_direction) options.directed = *read.directed;
  if (!read.directed && format.direction != FormatDirection::open) {
    read.directed = format.direction == FormatDirection::directed;
  }
  for (FileRecord record; reader->next(record);) {
    if (record.problem.empty()) {
      read.records.push_back(record.graph.id + "| " + sketch_of(record.graph));
      read.graphs.push_back(record.graph);
    } else {
      read.records.push_back(fmt::format("line {}: {}", record.line, record.problem));
    }
    read.details.append(read.details.empty() ? "" : "\n")
        .append(record.problem.empty() ? details_of(record.graph) : read.records.back());
  }
  return read;
}

/// Options under which a reader finds these files beside its own.
inline ReadOptions with_files(const std::map<std::string, std::string>& files,
                              ReadOptions options = {}) {
  options.open_companion = [files](const std::string& path) -> std::optional<Input> {
    if (!files.contains(path)) return std::nullopt;
    return Input::from_bytes(path, files.at(path));
  };
  return options;
}

}  // namespace graphsieve::testing
