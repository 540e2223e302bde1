#pragma once

#include <deque>
#include <string>

#include "graph/formats/file_error.h"
#include "graph/formats/reader.h"

namespace graphsieve {

/// Runs `step` unless the record has a problem. A refusal becomes its problem, at `line`.
template <typename Step>
void attempt(FileRecord& record, const uint64_t& line, Step step) {
  if (!record.problem.empty()) return;
  try {
    step();
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    record.problem = error.what();
    record.line = line;
  }
}

/// Merges the repeated edges of a file's graphs, and counts them for a message.
class MergedEdges {
 public:
  /// As merge_repeated_edges(). Listing every edge from both its ends is a habit and is not
  /// counted, unless the edges had a direction to lose.
  void merge_repeats(Graph& graph, bool directed, bool loses_direction = false);
  /// The same, but it only pairs edges with their opposites, so parallel edges stay.
  void merge_opposites(Graph& graph, bool loses_direction);

  bool empty() const { return repeats_ + opposites_ == 0; }
  std::string message(const std::string& where = {}) const;

 private:
  void count_opposites(const Graph& graph, size_t merged, bool loses_direction);

  uint64_t repeats_ = 0;
  uint64_t opposites_ = 0;
};

/// What an edge means that repeats another exactly.
enum class Repeats {
  /// A parallel edge. Opposite edges become one only where they lose their direction.
  parallel,
  /// A parallel edge, but an undirected edge may be listed from both its ends.
  parallel_unless_opposite,
  /// The same edge.
  same,
};

/// For formats whose records may state their direction. That is known only once the first is read,
/// and decides which edges repeat others, so they are merged as each record is handed out.
class StatingReader : public Reader {
 public:
  FileTraits traits() final;
  bool next(FileRecord& record) final;

 protected:
  StatingReader(const Input& input, const ReadOptions& options, Repeats repeats)
      : name_(input.name()), options_(options), repeats_(repeats) {}

  /// As next(), into an empty record, with every edge as listed.
  virtual bool read(FileRecord& record) = 0;
  const ReadOptions& options() const { return options_; }
  const std::string& name() const { return name_; }
  /// Gives up on the rest of the file.
  [[noreturn]] void stop(uint64_t line, std::string_view cause) const;

 private:
  void merge(FileRecord& record);

  std::string name_;
  const ReadOptions& options_;
  Repeats repeats_;
  std::deque<FileRecord> ahead_;
  MergedEdges merged_;
};

/// Refuses a header that claims far more vertices than its edges can touch.
void check_claimed_vertices(uint64_t vertices, uint64_t edges);

}  // namespace graphsieve
