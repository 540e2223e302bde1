#include "graph/formats/sdf.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "graph/chem/molecule.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/properties.h"

namespace graphsieve {
namespace {

// The title, the program and a comment come before the counts line.
constexpr size_t kHeaderLines = 3;
constexpr size_t kLargestRecordBytes = 16 << 20;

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
    do {
      if (!gather()) return false;
    } while (std::ranges::all_of(lines_, [](const auto& line) { return trimmed(line).empty(); }));
    record = {};
    straighten_header();
    record.line = first_line_;
    Graph& graph = record.graph;
    graph.id = trimmed(lines_.front());
    if (bytes_ > kLargestRecordBytes) {
      record.problem = fmt::format("the record has more than {} bytes", kLargestRecordBytes);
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
      if (bytes_ > kLargestRecordBytes && !lines_.empty()) continue;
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

bool recognises(const FileSample& sample) {
  return sample.extension == ".sdf" || sample.extension == ".sd" || sample.extension == ".mol" ||
         std::ranges::any_of(sample.lines, is_counts_line);
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<SdfReader>(input, options);
}

}  // namespace

const Format kSdfFormat{"sdf", FormatDirection::undirected, recognises, open, true};

void write_sdf(const Graph& molecule, std::string& out) {
  const bool is_record = molecule.source.format == SourceText::Format::molfile;
  const std::string table =
      is_record ? molecule.source.text : molfile_of(molecule.source.text, molecule.id);
  out.append(table).append(table.ends_with('\n') ? "" : "\n");
  // A record's own fields are in its text already.
  if (table.find("\n>", table.find("M  END")) == std::string::npos) {
    for (const Attribute& property : molecule.properties) {
      out += fmt::format(">  <{}>\n{}\n\n", property.key, text_of(property.value));
    }
  }
  out += "$$$$\n";
}

}  // namespace graphsieve
