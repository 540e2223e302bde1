#include "graph/formats/format.h"

#include <filesystem>

#include "graph/error.h"
#include "graph/formats/edge_list.h"
#include "graph/formats/fields.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/sdf.h"
#include "graph/formats/smarts.h"
#include "graph/formats/smiles.h"

namespace graphsieve {
namespace {

constexpr size_t kSampleBytes = 64 << 10;
constexpr size_t kSampleLines = 200;

std::string format_names() {
  std::string names;
  for (const Format* format : all_formats()) {
    names.append(names.empty() ? "" : ", ").append(format->name);
  }
  return names;
}

std::vector<std::string> first_lines(std::string_view bytes, const ReadOptions& options) {
  Input input = Input::from_bytes({}, std::string(bytes));
  LineReader reader(input, options);
  std::vector<std::string> lines;
  try {
    for (std::string_view line; lines.size() < kSampleLines && reader.next(line);) {
      line = trimmed(line);
      if (!line.empty() && !is_comment(line)) lines.emplace_back(line);
    }
  } catch (const Error&) {
    // The sample may be binary, or end within a character.
  }
  return lines;
}

}  // namespace

std::string extension_of(const std::string& name) {
  const std::filesystem::path path = lowercase(name);
  const bool is_packed = path.extension() == ".gz" || path.extension() == ".zst";
  return (is_packed ? path.stem() : path).extension();
}

// Many a line has a word that reads as SMILES, so those formats are tried last.
std::span<const Format* const> all_formats() {
  static const std::vector<const Format*> formats = [] {
    std::vector<const Format*> all{&kSdfFormat};
    all.insert(all.end(), graph_formats().begin(), graph_formats().end());
    all.insert(all.end(), {&kSmartsFormat, &kSmilesFormat});
    return all;
  }();
  return formats;
}

const Format& format_named(std::string_view name) {
  for (const Format* format : all_formats()) {
    if (format->name == name) return *format;
  }
  refuse("no format \"{}\" (there are: {})", name, format_names());
}

const Format& detect_format(Input& input, const ReadOptions& options) {
  const std::string_view bytes = input.peek(kSampleBytes);
  if (bytes.empty()) fail(ErrorCode::not_found, "{}: the file is empty", input.name());
  FileSample sample{extension_of(input.name()), bytes, bytes.size() < kSampleBytes, {}, options};
  sample.options.warn = nullptr;
  sample.lines = first_lines(bytes, sample.options);
  if (!options.smiles_column.empty()) return kSmilesFormat;
  for (const Format* format : all_formats()) {
    if (format->recognises(sample)) return *format;
  }
  if (could_be_edge_list(sample)) return kEdgeListFormat;
  fail(ErrorCode::not_found, "{}: cannot tell its format; name one with --format (there are: {})",
       input.name(), format_names());
}

}  // namespace graphsieve
