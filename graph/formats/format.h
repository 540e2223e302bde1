#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/reader.h"

namespace graphsieve {

/// What a format says about the direction of its edges.
enum class FormatDirection {
  /// Nothing. Unless the file says, they are as the collection's, and in a new one undirected.
  open,
  undirected,
  directed,
};

inline constexpr size_t kSampleLines = 200;

/// What detection has to go on.
struct FileSample {
  std::string name;
  /// Of the name, in lower case, with its dot and without that of a compression.
  std::string extension;
  /// The first bytes, unpacked.
  std::string_view bytes;
  /// The sample is the whole file.
  bool is_whole = false;
  /// The first kSampleLines that are neither blank nor comments, decoded and trimmed.
  std::vector<std::string> lines;
  /// The user's, but they tell no warning.
  ReadOptions options;
};

struct Format {
  /// As --format takes it.
  std::string_view name;
  FormatDirection direction = FormatDirection::open;
  bool (*recognises)(const FileSample&) = [](const FileSample&) { return false; };
  /// The arguments must outlive the reader.
  std::unique_ptr<Reader> (*open)(Input&, const ReadOptions&) = nullptr;
  /// Its graphs come as source text, for graph/chem to parse.
  bool holds_molecules = false;
  /// Its vertices and edges have attributes, from which the options choose the label.
  bool has_attributes = false;
  /// A file with one of these is taken for this format, whatever `recognises` says of any other.
  std::vector<std::string_view> extensions;
};

/// Each in the order in which detection tries them.
std::span<const Format* const> graph_formats();
std::span<const Format* const> all_formats();

/// As FileSample has it.
std::string extension_of(const std::string& name);

/// Refuses a name that is no format's.
const Format& format_named(std::string_view name);

/// Looks at the start of `input` without using it up. Null if no format recognises it.
const Format* find_format(Input& input, const ReadOptions& options);
/// The same, but refuses such a file.
const Format& detect_format(Input& input, const ReadOptions& options);

}  // namespace graphsieve
