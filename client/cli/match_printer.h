#pragma once

#include <optional>
#include <set>
#include <span>

#include "client/cli/named_pairs.h"
#include "client/cli/query_flags.h"
#include "client/cli/rows.h"
#include "client/cpp/hits.h"

namespace graphsieve {

/// "complete", "limit" or "deadline".
std::string_view name_of(v1::Status status);

/// Prints the answers of a Match call as they come. Its arguments must outlive it.
class MatchPrinter {
 public:
  MatchPrinter(const v1::MatchRequest& request, std::span<const Query> queries, Output output);

  void print(const v1::MatchResponse& response);
  std::string sentence_of(const v1::MatchSummary& summary, bool with_time) const;
  /// Call last. Returns the exit code for all that was printed.
  Exit conclude() const;

 private:
  void add_hits(uint32_t pattern, const v1::HitBatch& batch);
  void add_mapping(const Hit& hit, std::span<const uint32_t> mapping);
  void add_properties(const v1::Properties& found);
  void add_summary(uint32_t pattern, const v1::MatchSummary& summary);
  void flush();

  const v1::MatchRequest& request_;
  /// As it was at first: a picture may need more of the server than is printed.
  v1::Report report_;
  std::span<const Query> queries_;
  Output output_;
  bool has_names_column_ = false;
  /// Of the pattern in hand.
  std::vector<std::string> variables_;
  NamedPairs pairs_;
  /// Whichever of them go to standard output.
  std::optional<Rows> hits_;
  std::optional<Rows> summaries_;
  /// Of the properties asked for: those that no hit has had so far.
  std::set<std::string> unseen_properties_;
  bool has_hits_ = false;
  size_t rejected_ = 0;
  bool has_timed_out_ = false;
};

}  // namespace graphsieve
