#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

/// One pattern as the user gave it.
struct Query {
  v1::Pattern message;
  /// Where it came from, for messages.
  std::string place;
  /// As it was typed, or else its place.
  std::string title;
  /// Why it could not be read. Then `message` is empty, and the server rejects it in its turn.
  std::string problem;
  /// The byte of `title` at which the problem lies.
  std::optional<size_t> fault;

  /// Says why it was rejected: for its problem, or else for the server's `reason`.
  void tell_rejection(std::string_view subject, std::string_view reason) const;
};

/// What a message about one of `queries` starts with.
std::string subject_of(uint32_t pattern, std::span<const Query> queries);

/// The ways to give patterns.
struct QueryFlags {
  std::string patterns_path;
  std::vector<std::string> texts;
  std::vector<std::string> smiles;
  std::vector<std::string> smarts;

  void declare(Command& command);
  bool is_given() const {
    return !patterns_path.empty() || !texts.empty() || !smiles.empty() || !smarts.empty();
  }
  /// Throws UsageError unless is_given().
  void require() const;
  /// Reads them for graphs that are `directed` or not. Refuses a file without a pattern.
  /// With `are_graphs`, they are graphs in their own right, to be compared with others.
  std::vector<Query> read(const FileFlags& files, bool directed, bool are_graphs) const;
};

}  // namespace graphsieve
