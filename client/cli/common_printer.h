#pragma once

#include <optional>
#include <span>

#include "client/cli/query_flags.h"
#include "client/cli/rows.h"
#include "graphsieve/v1/common_subgraph.pb.h"

namespace graphsieve {

/// Prints the answers of a CommonSubgraph call as they come. Its arguments must outlive it.
class CommonPrinter {
 public:
  CommonPrinter(const v1::CommonSubgraphRequest& request, bool has_molecules,
                std::span<const Query> queries, Output output);

  void print(const v1::CommonResult& result);
  std::string sentence_of(const v1::CommonSummary& summary, bool with_time) const;
  /// Call last. Returns the exit code for all that was printed.
  Exit conclude() const;

 private:
  void add_hit(uint32_t pattern, const v1::CommonHit& hit, bool is_final);
  void add_pairs(const v1::CommonHit& hit, bool is_final);
  void print_summary(uint32_t pattern, const v1::CommonSummary& summary);

  std::span<const Query> queries_;
  Output output_;
  bool shows_smiles_;
  bool shows_smarts_;
  bool shows_pairs_;
  bool has_names_column_;
  /// Of a file, each of which a complete answer pairs with each pattern.
  uint64_t inline_graphs_;
  /// Of the pattern in hand.
  std::vector<std::string> variables_;
  /// Whichever of them go to standard output.
  std::optional<Rows> hits_;
  std::optional<Rows> summaries_;
  size_t rejected_ = 0;
  bool is_partial_ = false;
};

}  // namespace graphsieve
