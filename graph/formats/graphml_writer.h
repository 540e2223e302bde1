#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>

#include "graph/graph.h"

namespace graphsieve {

/// Writes graphs as one GraphML file: head(), then what write() gave, then kTail. The head declares
/// the keys, so it is known only after the last graph.
class GraphmlWriter {
 public:
  static constexpr std::string_view kTail = "</graphml>\n";

  /// Adds to `losses` what the format has no room for. It must outlive the writer.
  GraphmlWriter(bool directed, std::set<std::string>& losses)
      : directed_(directed), losses_(losses) {}

  void write(const Graph& graph, std::string& out);
  std::string head();

 private:
  std::string escaped(std::string_view text);
  std::string data(std::string_view owner, const std::string& name, const Value& value);
  std::string data_of(std::string_view owner, const Tag& tag);

  bool directed_;
  std::set<std::string>& losses_;
  // The number of each key, by its owner, name and type.
  std::map<std::tuple<std::string_view, std::string, size_t>, size_t> keys_;
};

}  // namespace graphsieve
