#pragma once

#include <optional>
#include <string>

#include "graph/formats/format.h"

namespace graphsieve {

/// A data set of TU Dortmund's collection; see docs/formats-research.md. Its input is the file
/// NAME_A.txt, and it opens the others beside that.
extern const Format kTuFormat;

/// For the path of a file NAME_A.txt: all of it up to and including the underscore.
std::optional<std::string> tu_prefix_of(const std::string& path);

/// Whether the file is one of those that go with the NAME_A.txt of this prefix.
bool is_tu_companion(const std::string& path, const std::string& prefix);

/// Whether the file is a NAME_A.txt, with a list of each vertex's graph beside it.
bool is_tu_data_set(const std::string& path, const ReadOptions& options);

}  // namespace graphsieve
