#include "graph/formats/sdf.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "graph/chem/molecule.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/properties.h"

namespace graphsieve {
namespace {

// The title, the program and a comment come before the counts line.
constexpr size_t kHeaderLines = 3;
constexpr size_t kMostRecordLines = 1 << 20;

bool is_counts_line(std::string_view line) {
  line = trimmed(line);
  if (line.size() < 12 || !line.ends_with("000")) return false;
  const std::string version = lowercase(line.substr(line.size() - 5));
  return (version == "v2000" || version == "v3000") &&
         line.find_first_not_of("0123456789 ") == line.size() - 5;
}

bool is_table_end(std::string_view line) { return line.starts_with("M  END"); }

// The name in a line like `>  <Activity> (12)`.
std::optional<std::string_view> field_name_in(std::string_view line) {
  if (!line.starts_with('>')) return std::nullopt;
  const size_t open = line.find('<');
  const size_t close = line.rfind('>');
  if (open == std::string_view::npos || close < open) return trimmed(line.substr(1));
  return line.substr(open + 1, close - open - 1);
}

Attributes fields_of(std::span<const std::string> lines) {
  Attributes fields;
  for (size_t i = 0; i < lines.size(); ++i) {
    const auto name = field_name_in(lines[i]);
    if (!name) continue;
    const auto continues = [&](const std::string& line) {
      return !trimmed(line).empty() && !line.starts_with("> <") && !line.starts_with(">  <");
    };
    std::string value;
    for (; i + 1 < lines.size() && continues(lines[i + 1]); ++i) {
      value.append(value.empty() ? "" : "\n").append(trimmed(lines[i + 1]));
    }
    fields.push_back({std::string(*name), std::move(value)});
  }
  number_repeated_keys(fields);
  return fields;
}

class SdfReader final : public Reader {
 public:
  SdfReader(Input& input, const ReadOptions& options)
      : reader_(input, options), id_field_(options.id_column) {}

  bool next(FileRecord& record) override {
    const auto is_void = [](const auto& line) { return trimmed(line).empty() || is_comment(line); };
    do {
      if (!gather()) return false;
    } while (std::ranges::all_of(lines_, is_void));
    record = {};
    straighten_header();
    record.line = first_line_;
    Graph& graph = record.graph;
    graph.id = trimmed(lines_.front());
    if (bytes_ > kLongestValue) {
      record.problem = fmt::format("the record has more than {} MB or {} lines",
                                   kLongestValue >> 20, kMostRecordLines);
      return true;
    }
    graph.source = {SourceText::Format::molfile, fmt::format("{}\n", fmt::join(lines_, "\n")), {}};
    graph.properties = fields_of({std::ranges::find_if(lines_, is_table_end), lines_.end()});
    if (!id_field_.empty()) take_id_from_field(record);
    return true;
  }

 private:
  // Reads the lines of one record. Where `$$$$` is missing, a second counts line shows the next.
  bool gather() {
    lines_ = std::exchange(carried_, {});
    first_line_ = reader_.number() + 1 - lines_.size();
    counts_at_ = lines_.empty() ? std::nullopt : std::optional(lines_.size() - 1);
    bytes_ = 0;
    for (std::string_view line; reader_.next(line);) {
      if (line.starts_with("$$$$")) return true;
      bytes_ += line.size() + 1;
      if (lines_.size() == kMostRecordLines) bytes_ += kLongestValue;
      if (bytes_ > kLongestValue && !lines_.empty()) continue;
      if (is_counts_line(line)) {
        if (counts_at_) return carry_over_header(line);
        counts_at_ = lines_.size();
      }
      lines_.emplace_back(line);
    }
    return !lines_.empty();
  }

  bool carry_over_header(std::string_view counts_line) {
    carried_.emplace_back(counts_line);
    while (carried_.size() <= kHeaderLines && lines_.size() > *counts_at_ + 1 &&
           !is_table_end(lines_.back())) {
      carried_.insert(carried_.begin(), std::move(lines_.back()));
      lines_.pop_back();
    }
    return true;
  }

  // Editors add and drop blank lines, but the header has to be three lines long.
  void straighten_header() {
    if (!counts_at_) return;
    const size_t surplus = *counts_at_ - std::min(*counts_at_, kHeaderLines);
    const auto header = lines_.begin() + static_cast<ptrdiff_t>(surplus);
    const auto stray = std::find_if(lines_.begin(), header,
                                    [](const std::string& line) { return !trimmed(line).empty(); });
    if (stray != header) {
      reader_.warn(first_line_ + (stray - lines_.begin()),
                   fmt::format("ignored \"{}\", as a record begins three lines before its counts",
                               shortened(*stray)));
    }
    lines_.erase(lines_.begin(), header);
    first_line_ += surplus;
    *counts_at_ -= surplus;
    // A program's line begins with a blank, and a title does not.
    const bool has_title = *counts_at_ != 0 && !lines_[0].starts_with(' ');
    lines_.insert(lines_.begin() + (has_title ? static_cast<ptrdiff_t>(*counts_at_) : 0),
                  kHeaderLines - *counts_at_, "");
  }

  void take_id_from_field(FileRecord& record) const {
    const Attribute* field = find_property(record.graph.properties, id_field_);
    if (field == nullptr) {
      record.problem = fmt::format("the record has no field \"{}\" (--id-column)", id_field_);
    } else {
      record.graph.id = std::get<std::string>(field->value);
    }
  }

  LineReader reader_;
  std::string id_field_;
  std::vector<std::string> lines_;
  std::vector<std::string> carried_;
  std::optional<size_t> counts_at_;
  uint64_t first_line_ = 0;
  size_t bytes_ = 0;
};

bool has_own_fields(const std::string& record) {
  return record.find("\n>", record.find("M  END")) != std::string::npos;
}

// A line that is blank would end the field, and one that begins with $ or > may end more.
std::string field_text(std::string_view text) {
  std::string safe = text.starts_with("$$$$") || text.starts_with('>') ? " " : "";
  for (size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = trimmed(text.substr(i + 1, 80));
    const bool is_unsafe =
        text[i] == '\r' ||
        (text[i] == '\n' && (safe.empty() || rest.empty() || rest.find_first_of("\r\n$>") == 0));
    safe += is_unsafe ? ' ' : text[i];
  }
  return safe;
}

bool recognises(const FileSample& sample) {
  return std::ranges::any_of(sample.lines, is_counts_line);
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<SdfReader>(input, options);
}

}  // namespace

const Format kSdfFormat{.name = "sdf",
                        .direction = FormatDirection::undirected,
                        .recognises = recognises,
                        .open = open,
                        .holds_molecules = true,
                        .extensions = {".sdf", ".sd", ".mol"}};

void add_sdf_losses(const Graph& molecule, std::set<std::string>& losses) {
  const std::string& text = molecule.source.text;
  if (molecule.source.format != SourceText::Format::molfile) {
    losses.insert("the SMILES as it was written");
  } else if (trimmed(std::string_view(text).substr(0, text.find('\n'))) != molecule.id) {
    losses.insert("ids that are not their record's title");
  }
  if (has_own_fields(text)) return;
  for (const Attribute& property : molecule.properties) {
    const std::string value = text_of(property.value);
    if (trimmed(field_text(value)) != value)
      losses.insert("some blanks and line breaks in properties");
  }
}

void write_sdf(const Graph& molecule, std::string& out) {
  const bool is_record = molecule.source.format == SourceText::Format::molfile;
  const std::string table =
      is_record ? molecule.source.text : molfile_of(molecule.source.text, molecule.id);
  out.append(table).append(table.ends_with('\n') ? "" : "\n");
  if (!has_own_fields(table)) {
    for (const Attribute& property : molecule.properties) {
      out += fmt::format(">  <{}>\n{}\n\n", field_text(property.key),
                         field_text(text_of(property.value)));
    }
  }
  out += "$$$$\n";
}

}  // namespace graphsieve
