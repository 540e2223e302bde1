#include "graph/formats/format.h"

#include <algorithm>
#include <filesystem>

#include "graph/error.h"
#include "graph/formats/edge_list.h"
#include "graph/formats/fields.h"
#include "graph/formats/file_error.h"
#include "graph/formats/graphml.h"
#include "graph/formats/json.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/sdf.h"
#include "graph/formats/smarts.h"
#include "graph/formats/smiles.h"

namespace graphsieve {
namespace {

constexpr size_t kSampleBytes = 64 << 10;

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

const Format* find_format(Input& input, const ReadOptions& options) {
  const std::string_view bytes = input.peek(kSampleBytes);
  if (bytes.empty()) return nullptr;
  FileSample sample{
      input.name(), extension_of(input.name()), bytes, bytes.size() < kSampleBytes, {}, options};
  sample.options.warn = nullptr;
  sample.lines = first_lines(bytes, sample.options);
  if (!options.smiles_column.empty() && !kJsonFormat.recognises(sample)) return &kSmilesFormat;
  const auto recognises = [&](const Format* format) { return format->recognises(sample); };
  const auto is_named = [&](const Format* format) {
    return std::ranges::count(format->extensions, sample.extension) != 0;
  };
  // A file's content is surer than its name only where it has a mark.
  if (recognises(&kGraphmlFormat)) return &kGraphmlFormat;
  const std::span<const Format* const> formats = all_formats();
  if (const auto named = std::ranges::find_if(formats, is_named); named != formats.end())
    return *named;
  if (const auto found = std::ranges::find_if(formats, recognises); found != formats.end())
    return *found;
  return could_be_edge_list(sample) ? &kEdgeListFormat : nullptr;
}

const Format& detect_format(Input& input, const ReadOptions& options) {
  if (const Format* format = find_format(input, options)) return *format;
  const std::string_view start = input.peek(8);
  if (start.empty()) refuse_file(input.name(), 0, "the file is empty");
  for (const std::string_view mark : {"PK\3\4", "BZh", "\3757zXZ", "7z\274\257"}) {
    if (!start.starts_with(mark)) continue;
    refuse_file(input.name(), 0,
                "only gzip and zstd are unpacked; unpack it first, or save a workbook as CSV");
  }
  refuse_file(input.name(), 0, "cannot tell its format; name one with --format (there are: {})",
              format_names());
}

}  // namespace graphsieve
