#pragma once

// Patterns as people type them: (a:Person {age > 30})-[:knows|likes]->(b). docs/patterns.md has the
// grammar. Safe to call from many threads.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/error.h"
#include "graph/pattern.h"

namespace graphsieve {

inline constexpr size_t kLongestPatternText = 100000;
/// Of brackets and negations in a label expression.
inline constexpr int kDeepestPatternText = 32;

/// How the edges of a text, loops aside, must be written.
enum class EdgeStyle : uint8_t {
  /// Either way. An edge without an arrow runs to the right.
  any,
  arrows,
  lines,
};

struct NamedPattern {
  Pattern pattern;
  /// By vertex. One without a name gets `_` and its position. Empty if none has a name.
  std::vector<std::string> variables;
};

/// Its message begins with the column, and with the line if the text has several.
class PatternTextError : public Error {
 public:
  PatternTextError(const std::string& message, size_t offset)
      : Error(ErrorCode::invalid_argument, message), offset_(offset) {}
  /// Of the fault, in bytes. At most the text's size.
  size_t offset() const { return offset_; }

 private:
  size_t offset_;
};

/// Vertices are numbered in order of first mention. Throws PatternTextError.
NamedPattern parse_pattern_text(std::string_view text, EdgeStyle style = EdgeStyle::any);

/// The text read as a graph in its own right, with its variables as vertex names. Each vertex and
/// edge may have one label and no more. Throws PatternTextError.
Graph parse_graph_text(std::string_view text, EdgeStyle style = EdgeStyle::any);

/// A label, key or variable as pattern text has it: in quotes if it needs them.
std::string as_pattern_word(std::string_view word);

}  // namespace graphsieve
