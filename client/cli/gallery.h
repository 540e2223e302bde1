#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/cli/connection.h"
#include "client/cli/query_flags.h"
#include "client/cli/view_flags.h"
#include "graph/draw/page.h"
#include "graphsieve/v1/common_subgraph.pb.h"

namespace graphsieve {

/// Keeps the first hits of a search, and draws them into a file when it is over. Its arguments must
/// outlive it.
class Gallery {
 public:
  /// Refuses a file that it could not write. Inline graphs of `target` that share an id get a
  /// suffix, as at ingest, so that a hit tells which to draw.
  Gallery(const ViewFlags& flags, const Connection& connection, v1::Target& target,
          std::span<const Query> queries);

  /// How many more hits it takes.
  uint64_t room() const { return flags_.draw_limit - hits_.size(); }
  /// The batch must have mappings.
  void add(uint32_t pattern, const v1::HitBatch& batch);
  void add(uint32_t pattern, const v1::CommonHit& hit);
  /// `hits` is how many pictures the pattern would have without a limit.
  void add_summary(uint32_t pattern, std::string sentence, uint64_t hits);

  void write(const v1::MatchRequest& request);
  void write(const v1::CommonSubgraphRequest& request);

 private:
  struct KeptHit {
    uint32_t pattern;
    std::string graph_id;
    /// From a Match call.
    std::vector<uint32_t> mapping;
    Attributes properties;
    /// From a CommonSubgraph call.
    v1::CommonHit common;
  };

  /// Adds the pictures and details of a hit to its card. False if the graph does not fit the hit.
  using Fill = std::function<bool(const KeptHit&, const Graph&, Page::Card&)>;

  void write_page(const Fill& fill);
  /// Null if it is gone. Valid until the next call.
  const Graph* graph_with(const std::string& id);

  const ViewFlags& flags_;
  const Connection& connection_;
  const v1::Target& target_;
  std::span<const Query> queries_;
  bool directed_;
  std::map<std::string, int> inline_positions_;
  std::vector<KeptHit> hits_;
  std::map<uint32_t, std::string> summaries_;
  uint64_t total_ = 0;
  std::optional<Graph> graph_;
};

}  // namespace graphsieve
