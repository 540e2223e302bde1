// Every text format gives the same graphs for a file as people really save it.

#include <gmock/gmock.h>
#include <iconv.h>

#include <functional>

#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

enum Trait {
  /// Blanks separate the words of a line, and so may tabs, commas and semicolons.
  kWords = 1,
  /// Its lines are counted, so blank ones and comments have no place.
  kRigid = 2,
  /// Its comments are its own, and begin only at the top with #.
  kOwnComments = 4,
  /// It has no header, so a title is a bad record.
  kNoTitle = 8,
};

struct Sample {
  std::string format;
  std::string extension;
  /// Keywords stand between « and », so that their case can change.
  std::string text;
  std::string details;
  int traits = 0;
  std::map<std::string, std::string> companions;
};

const std::string kMolfile =
    "é\n  x\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\nM "
    " END\n";

const std::vector<Sample> kSamples{
    {"edgelist", ".txt", "1 2\n2 9\n9 1\n", "| 1 2 9 1-2 2-9 9-1", kWords},
    {"edgelist", ".csv", "«source» «target» «label»\nAnn José x\nJosé Cy y\n",
     "| Ann José Cy Ann-José:x José-Cy:y", kWords},
    {"edgelist",
     ".csv",
     "1 2\n",
     "| 2:é 1:b 1-2",
     kWords,
     {{"vertices", "«id» «label»\n2 é\n1 b\n"}}},
    {"gspan", ".txt", "«t» # g\n«v» 1 é\n«v» 5 b\n«e» 1 5 x\n", "g| 1:é 5:b 1-5:x", kWords},
    {"dimacs", ".clq", "«c» é\n«p» «edge» 3 2\n«n» 1 7\n«e» 1 2\n«e» 2 3\n",
     "| 1{weight=7} 2 3 1-2 2-3", kWords},
    {"lad", ".lad", "3\n1 1\n2 0 2\n1 1\n", "| 0 1 2 0-1 1-2", kWords},
    {"lad", ".lad", "3\n1 2\n2 1 3\n1 2\n", "| 0 1 2 0-1 1-2", kWords},
    {"adjacency", ".txt", "1-[5,6]\n5-[1]\n6-[]\n", "| 1 5 6 1-5 1-6"},
    {"grf", ".grf", "2\n1 é\n2 b\n1\n1 2 x\n0\n", "| 1:é 2:b 1-2:x", kWords},
    {"ri", ".txt", "#g\n2\né\nb\n1\n0 1 x\n", "g| 0:é 1:b 0-1:x", kWords},
    {"tu",
     "",
     "1 2\n2 1\n",
     "1| 1:é 2:b 1-2",
     kWords,
     {{"S_graph_indicator.txt", "1\n1\n"}, {"S_node_labels.txt", "é\nb\n"}}},
    {"graph6", ".g6", "«>>graph6<<»Bg\nA_\n", "| 0 1 2 0-1 1-2\n| 0 1 0-1", kWords},
    {"sparse6", ".s6", ":An\n", "| 0 1 0-1", kWords},
    {"digraph6", ".d6", "&AG\n", "| 0 1 1-0", kWords},
    {"graphml", ".graphml",
     "<?xml version=\"1.0\"?>\n<«graphml»>\n<«graph» «edgedefault»=\"«directed»\">\n<«node» "
     "«id»=\"é\"/>\n"
     "<«edge» «source»=\"é\" «target»=\"é\"/>\n</«graph»>\n</«graphml»>\n",
     "| é é-é", kOwnComments},
    {"gml", ".gml",
     "«graph» [\n«node» [ «id» 5 «label» \"é\" ]\n«edge» [ «source» 5 «target» 5 ]\n]\n",
     "| 5:é 5-5"},
    {"json", ".json",
     "{\n\"«nodes»\": [{\"«id»\": \"é\"}],\n\"«links»\": [{\"«source»\": \"é\", \"«target»\": "
     "\"é\"}]\n}\n",
     "| é é-é", kOwnComments},
    {"jsonl", ".jsonl", "{\"«nodes»\": [\"é\"]}\n{\"«nodes»\": [1]}\n", "| é\n| 1"},
    {"smiles", ".csv", "«smiles» «id»\nCCO é\nCCN b\n", "é|CCO\nb|CCN", kWords},
    {"smiles", ".smi", "CCO é\nCCN b\n", "é|CCO\nb|CCN", kWords | kNoTitle},
    {"smarts", ".smarts", "[C,N]=O é\n[#6]\n", "é|[C,N]=O\n|[#6]", kNoTitle},
    {"sdf", ".sdf", kMolfile + "$$$$\n", "é|" + kMolfile, kRigid},
};

std::string replaced(std::string text, const std::string& old_text, const std::string& new_text) {
  for (size_t at = 0; (at = text.find(old_text, at)) != std::string::npos; at += new_text.size()) {
    text.replace(at, old_text.size(), new_text);
  }
  return text;
}

std::string with_keywords(const std::string& text, bool in_capitals) {
  std::string plain;
  bool is_keyword = false;
  for (const char c : replaced(replaced(text, "«", "\1"), "»", "\1")) {
    if (c == '\1') {
      is_keyword = !is_keyword;
    } else {
      plain += is_keyword && in_capitals ? static_cast<char>(std::toupper(c)) : c;
    }
  }
  return plain;
}

std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size() + 4, '\0');
  char* from = text.data();
  char* to = bytes.data();
  size_t unread = text.size();
  size_t room = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  EXPECT_EQ(iconv(converter, &from, &unread, &to, &room), 0);
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - room);
}

std::string quoted(const std::string& text) {
  const std::string cells = '"' + replaced(replaced(text, " ", "\",\""), "\n", "\"\n\"");
  return cells.substr(0, cells.size() - 1);
}

struct Form {
  const char* name;
  std::function<std::string(const std::string&)> save;
  int needs = 0;
  int rules_out = 0;
};

using Text = const std::string&;
const std::vector<Form> kForms{
    {"as it is", [](Text text) { return text; }},
    {"byte-order mark", [](Text text) { return "\xef\xbb\xbf" + text; }},
    {"UTF-16", [](Text text) { return encoded(replaced(text, "\n", "\r\n"), "UTF-16"); }},
    {"UTF-16 without a mark", [](Text text) { return encoded(text, "UTF-16BE"); }},
    {"code page", [](Text text) { return encoded(text, "WINDOWS-1252"); }},
    {"CRLF", [](Text text) { return replaced(text, "\n", "\r\n"); }},
    {"CR", [](Text text) { return replaced(text, "\n", "\r"); }},
    {"no last newline", [](Text text) { return text.substr(0, text.size() - 1); }},
    {"blank lines at the ends", [](Text text) { return "\n" + text + "\n \n"; }},
    {"blank lines", [](Text text) { return replaced(text, "\n", "\n \n"); }, 0, kRigid},
    {"blanks at the ends", [](Text text) { return replaced(text, "\n", " \t\n"); }, 0, kRigid},
    {"a comment on top", [](Text text) { return "# by hand\n" + text; }},
    {"comments", [](Text text) { return replaced(text, "\n", "\n# a note, by hand\n"); }, 0,
     kRigid | kOwnComments},
    {"a title", [](Text text) { return "Results of the study\n\n" + text; }, 0, kNoTitle},
    {"a Markdown fence", [](Text text) { return "```\n" + text + "```\n"; }},
    {"tabs", [](Text text) { return replaced(text, " ", "\t"); }, kWords},
    {"aligned", [](Text text) { return replaced(text, " ", "   "); }, kWords},
    {"commas", [](Text text) { return replaced(text, " ", ", "); }, kWords},
    {"semicolons", [](Text text) { return replaced(text, " ", ";"); }, kWords},
    {"empty cells",
     [](Text text) { return replaced(replaced(text, " ", ","), "\n", ",,\n") + ",,\n"; }, kWords},
    {"quotes", quoted, kWords},
};

void expect_same(const Sample& sample, const Form& form, bool in_capitals,
                 const std::string& name) {
  const auto save = [&](const std::string& text) {
    return form.save(with_keywords(text, in_capitals));
  };
  std::map<std::string, std::string> companions;
  for (const auto& [path, text] : sample.companions) companions[path] = save(text);
  const ReadOptions options{.vertex_table = companions.contains("vertices") ? "vertices" : ""};
  SCOPED_TRACE(fmt::format("{} in {}, {}{}", sample.format, name, form.name,
                           in_capitals ? ", capitals" : ""));
  ReadText read;
  ASSERT_NO_THROW(read = read_text(save(sample.text), with_files(companions, options), name));
  EXPECT_EQ(read.format, sample.format);
  EXPECT_EQ(read.details, sample.details);
}

TEST(SavedDifferently, GivesTheSameGraphsWithOrWithoutTheExtension) {
  for (const Sample& sample : kSamples) {
    for (const Form& form : kForms) {
      if ((sample.traits & form.needs) != form.needs || (sample.traits & form.rules_out) != 0)
        continue;
      const bool is_tu = sample.format == "tu";
      expect_same(sample, form, false, is_tu ? "S_A.txt" : "file" + sample.extension);
      expect_same(sample, form, true, is_tu ? "S_A.TXT" : "file");
    }
  }
}

}  // namespace
}  // namespace graphsieve::testing
