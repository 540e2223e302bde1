#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/graphml_writer.h"

namespace graphsieve {

/// Writes stored graphs in a file format, for `get` and `export`.
class GraphWriter {
 public:
  struct Setting {
    /// "gspan", "graphml", "smiles", "sdf", "csv" or "jsonl". Empty: gspan for plain graphs, and
    /// for molecules, as they came.
    std::string format;
    bool has_molecules = false;
    bool directed = false;
    /// Of all the graphs to come.
    std::vector<std::string> property_keys;
    bool has_molfiles = false;
  };

  /// Refuses a format that cannot hold such graphs.
  GraphWriter(Setting setting, std::function<void(std::string_view)> sink);

  const std::string& format() const { return setting_.format; }

  void write(const Graph& graph);
  /// Call last. Tells the user what the format had no room for.
  void finish();

 private:
  void write_structure(const Graph& graph);
  void pass_on();
  void write_molecule_row(const Graph& molecule);
  void write_element_rows(const Graph& graph);
  void write_row(const std::vector<std::string>& cells);

  Setting setting_;
  std::function<void(std::string_view)> sink_;
  std::string text_;
  std::set<std::string> losses_;
  GraphmlWriter graphml_;
  std::unique_ptr<FILE, int (*)(FILE*)> waiting_{nullptr, std::fclose};
};

}  // namespace graphsieve
