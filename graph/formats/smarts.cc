#include "graph/formats/smarts.h"

#include <algorithm>

#include "graph/chem/molecule.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/molecule_table.h"

namespace graphsieve {
namespace {

class SmartsReader final : public Reader {
 public:
  SmartsReader(Input& input, const ReadOptions& options) : lines_(input, options) {}

  bool next(FileRecord& record) override {
    for (std::string_view line; lines_.next(line);) {
      const auto [notation, name] = split_after_notation(line);
      if (notation.empty() || is_comment(notation) || lowercase(notation) == "smarts") continue;
      record = {};
      record.line = lines_.number();
      record.graph.id = name;
      record.graph.source = {SourceText::Format::smarts, std::string(notation), {}};
      return true;
    }
    return false;
  }

 private:
  LineReader lines_;
};

// Most SMILES are SMARTS too, so without the extension it takes a line that is SMARTS alone.
bool recognises(const FileSample& sample) {
  size_t valid = 0;
  size_t smarts_alone = 0;
  for (const std::string& line : sample.lines) {
    const std::string_view notation = split_after_notation(line).first;
    if (!reads_as_smarts(notation)) continue;
    ++valid;
    smarts_alone += notation.size() > 1 && !reads_as_smiles(notation) ? 1 : 0;
  }
  return 2 * valid > sample.lines.size() && 20 * smarts_alone > valid;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<SmartsReader>(input, options);
}

}  // namespace

const Format kSmartsFormat{.name = "smarts",
                           .direction = FormatDirection::undirected,
                           .recognises = recognises,
                           .open = open,
                           .holds_molecules = true,
                           .extensions = {".smarts", ".sma"}};

}  // namespace graphsieve
