#include <gmock/gmock.h>

#include "graph/chem/molecule.h"
#include "graph/formats/properties.h"
#include "graph/formats/sdf.h"
#include "tests/support/errors.h"
#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Each molecule as "SMILES|id|key=value...", and each bad record as "bad".
std::vector<std::string> molecules_in(const std::string& text, const std::string& name,
                                      const ReadOptions& options = {}) {
  const ReadText read = read_text(text, options, name);
  std::vector<std::string> lines;
  auto graph = read.graphs.begin();
  for (const std::string& record : read.records) {
    std::string& line = lines.emplace_back("bad");
    if (record.starts_with("line ")) continue;
    const Graph& molecule = *graph++;
    error_of(
        [&] { line = parse_molecule(molecule.source).source.as_smiles() + "|" + molecule.id; });
    for (const Attribute& property : molecule.properties) {
      if (line != "bad") line += "|" + property.key + "=" + text_of(property.value);
    }
  }
  return lines;
}

TEST(SmilesFile, FindsItsColumns) {
  for (const char* text :
       {"CCO a\nCCN b\n", "CCO\ta\r\nCCN b", "# note\n\nSMILES Name\nCCO a\nCCN b\n",
        "\"CCO\",\"a\"\n\"CCN\",\"b\"\n", "ID;Canonical_SMILES\na;CCO\n;\nb;CCN\n",
        "a,CCO\nb,CCN\n", "My list\nname\tsmiles\na\tCCO\nb\tCCN\n",
        "smiles,id\nCCO,a\nsmiles,id\nCCN,b\n"}) {
    for (const char* name : {"file.smi", "file.csv", "file"}) {
      EXPECT_THAT(molecules_in(text, name), ElementsAre("CCO|a", "CCN|b")) << name << ": " << text;
    }
  }
}

TEST(SmilesFile, KeepsNamesExtensionsAndOtherColumns) {
  EXPECT_THAT(
      molecules_in("OCCO ethane-1,2-diol\nCC(=O)O acetic acid, glacial\nC[C@H](N)O |&1:1| x\n",
                   "f.smi"),
      ElementsAre("OCCO|ethane-1,2-diol", "CC(=O)O|acetic acid, glacial", "C[C@H](N)O |&1:1||x"));
  EXPECT_THAT(
      molecules_in("smiles,active,note,note\nCCO,1,\"two\nlines, \"\"quoted\"\"\",x\nCCN,0,,\n",
                   "f.csv"),
      ElementsAre("CCO||active=1|note=two\nlines, \"quoted\"|note (2)=x", "CCN||active=0"));
  EXPECT_THAT(molecules_in("CO,CCCCO\nN,CCCCN\n", "f.csv"), ElementsAre("CCCCO|CO", "CCCCN|N"));
  EXPECT_THAT(molecules_in("id,smiles\n#1,CCO\n", "f.csv"), ElementsAre("CCO|#1"));
}

TEST(SmilesFile, TakesColumnsFromTheOptions) {
  const std::string text = "from,to,code\nCCO,CC=O,r1\n";
  EXPECT_THAT(molecules_in(text, "f.csv", {.smiles_column = "TO", .id_column = "3"}),
              ElementsAre("CC=O|r1|from=CCO"));
  EXPECT_THAT(
      error_of([&] { molecules_in(text, "f.csv", {.smiles_column = "x"}); }),
      HasSubstr("f.csv: there is no column \"x\" (--smiles-column); the first line has: from,"));
}

TEST(SmilesFile, NeverLosesAFirstLine) {
  for (const char* first : {"C1CC a", "not_a_smiles a", "Xx 1", "C(C)(C)(C)(C)C a"}) {
    EXPECT_THAT(molecules_in(first + std::string("\nCCO b\nCCN c\n"), "f.smi"),
                ElementsAre("bad", "CCO|b", "CCN|c"));
  }
  EXPECT_THAT(molecules_in("C1CC,a\nCCO,b\n", "f.csv"), ElementsAre("bad", "CCO|b"));
  EXPECT_THAT(read_text("mol,activity\nCCO,1\n").warnings,
              ElementsAre(HasSubstr("read as a header")));
}

TEST(SmilesFile, AnOpenQuoteTakesNoNeighbour) {
  EXPECT_THAT(molecules_in("smiles,id\nCCO,\"a\nCCN,b\nCCC,\"c\"\n,d\n", "f.csv"),
              ElementsAre("bad", "CCN|b", "CCC|c", "bad"));
}

TEST(SmartsFile, IsToldFromSmiles) {
  EXPECT_EQ(read_text("CCO\n[C,N]=O name\n").graphs.at(0).source.format,
            SourceText::Format::smarts);
  EXPECT_EQ(read_text("CCO\n", {}, "f.smarts").graphs.at(0).source.format,
            SourceText::Format::smarts);
  EXPECT_EQ(read_text("CCO\nCC=O\n").graphs.at(0).source.format, SourceText::Format::smiles);
}

TEST(SdFile, KeepsRecordsWholeWithTheirFields) {
  const std::string record =
      molfile_of("CCO", "a") + ">  <pKa>  (1)\n15.9\n\n> <note>\none\n>two\n\n$$$$\n";
  EXPECT_THAT(molecules_in(record, "file"), ElementsAre("CCO|a|pKa=15.9|note=one\n>two"));
  EXPECT_EQ(read_text(record, {.id_column = "pka"}).graphs.at(0).id, "15.9");
  std::string written;
  write_sdf(read_text(record).graphs.at(0), written);
  EXPECT_EQ(written, record);
}

TEST(SdFile, OneBadRecordTakesNoNeighbour) {
  const std::string good = molfile_of("CCO", "a");
  const std::string untitled = molfile_of("CCN", "");
  const std::string cut = good.substr(0, good.rfind("0.0000 O") - 22);
  const std::string whole_lines = cut.substr(0, cut.rfind('\n') + 1);
  EXPECT_THAT(
      molecules_in(whole_lines + "$$$$\n" + untitled + "$$$$\n\n" + good + "$$$$\n\n", "f.sdf"),
      ElementsAre("bad", "CCN|", "CCO|a"));
  EXPECT_THAT(molecules_in(whole_lines + untitled + good, "f.sdf"),
              ElementsAre("bad", "CCN|", "CCO|a"));
  EXPECT_THAT(molecules_in("junk\n$$$$\n" + untitled.substr(1), "f.sdf"),
              ElementsAre("bad", "CCN|"));
}

}  // namespace
}  // namespace graphsieve::testing
