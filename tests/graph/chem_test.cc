// Molecule queries, through the index and the matcher, against RDKit's own matcher.

#include <GraphMol/FileParsers/FileParsers.h>
#include <GraphMol/SmilesParse/SmilesParse.h>
#include <GraphMol/SmilesParse/SmilesWrite.h>
#include <GraphMol/Substruct/SubstructMatch.h>
#include <gmock/gmock.h>

#include "graph/chem/molecule.h"
#include "graph/chem/query.h"
#include "graph/packer.h"
#include "index/candidates.h"
#include "match/subgraph/pattern_conditions.h"
#include "tests/support/errors.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Format = SourceText::Format;
using Molecule = std::unique_ptr<RDKit::RWMol>;

SourceText smiles(const std::string& text) { return {Format::smiles, text, {}}; }
SourceText smarts(const std::string& text) { return {Format::smarts, text, {}}; }
SourceText molecule(const std::string& text) {
  return {text.find('\n') == std::string::npos ? Format::smiles : Format::molfile, text, {}};
}

class Library {
 public:
  explicit Library(std::vector<std::string> texts)
      : texts_(std::move(texts)),
        run_(pack(parse_all(texts_), false, never_)),
        index_(SegmentIndex::build(run_.table, run_.graphs, never_)) {}

  /// For each molecule: its number of mappings.
  std::vector<uint64_t> counts(const SourceText& query, const QueryOptions& options = {},
                               bool unique = false, uint64_t limit = 0) {
    const PatternShape shape(parse_query(query, options), false, never_);
    const BoundPattern bound(shape, run_.table, options.meaning, never_);
    const auto conditions = conditions_of(bound, never_);
    const auto matcher = make_auto_matcher(
        {bound.compiled(), Report::count, unique, limit, nullptr, conditions.get()}, never_);
    std::vector<uint64_t> counts(texts_.size());
    const Candidates found = candidates(index_, bound, never_);
    for (const uint32_t position : found.graphs.positions()) {
      Tally tally;
      matcher->match(run_.graphs[position], tally);
      counts[position] = tally.mappings.value();
      nodes += tally.nodes;
      EXPECT_TRUE(counts[position] != 0 || !found.hits || !found.hits->contains(position));
    }
    return counts;
  }

  std::vector<std::string> hits(const SourceText& query, const QueryOptions& options = {}) {
    const std::vector<uint64_t> found = counts(query, options, false, 1);
    std::vector<std::string> hits;
    for (size_t i = 0; i < found.size(); ++i) {
      if (found[i] != 0) hits.push_back(texts_[i]);
    }
    return hits;
  }

  /// Returns the number of molecules hit.
  size_t expect_rdkits_counts(const SourceText& query, bool stereo = false) {
    while (peers_.size() < texts_.size())
      peers_.emplace_back(RDKit::SmilesToMol(texts_[peers_.size()]));
    const Molecule pattern(query.format == Format::smarts ? RDKit::SmartsToMol(query.text, 0, true)
                           : query.format == Format::smiles ? RDKit::SmilesToMol(query.text)
                                                            : RDKit::MolBlockToMol(query.text));
    RDKit::SubstructMatchParameters options;
    options.useChirality = stereo;
    options.uniquify = false;
    options.maxMatches = 200;
    const std::vector<uint64_t> found =
        counts(query, {.stereo = stereo}, false, options.maxMatches);
    for (size_t i = 0; i < found.size() && !::testing::Test::HasFailure(); ++i) {
      EXPECT_EQ(found[i], RDKit::SubstructMatch(*peers_[i], *pattern, options).size())
          << query.text << " in " << texts_[i];
    }
    return found.size() - std::ranges::count(found, 0);
  }

  uint64_t nodes = 0;

 private:
  static std::vector<Graph> parse_all(const std::vector<std::string>& texts) {
    std::vector<Graph> graphs;
    graphs.reserve(texts.size());
    for (const std::string& text : texts) graphs.push_back(parse_molecule(molecule(text)));
    return graphs;
  }

  Interrupt never_;
  std::vector<std::string> texts_;
  PackedRun run_;
  SegmentIndex index_;
  std::vector<Molecule> peers_;
};

Library& nci() {
  static Library library = [] {
    std::vector<std::string> texts{"[2H]C([2H])O", "[13CH4]",    "[H][H]",
                                   "[H+].[Cl-]",   "N->[Cu]<-N", "*CC"};
    for (const Graph& graph : read_graphs("/usr/share/RDKit/Data/NCI/first_5K.smi")) {
      if (texts.size() < 1200) texts.push_back(graph.source.text);
    }
    std::erase_if(texts, [](const std::string& text) {
      return error_of([&] { parse_molecule(smiles(text)); }).starts_with("invalid");
    });
    return Library(texts);
  }();
  return library;
}

TEST(Smarts, EveryPrimitiveCountsAsInRdkit) {
  for (const char* text : {"*",
                           "a",
                           "A",
                           "[#7]",
                           "[n,o,s]",
                           "[!C;!c]",
                           "[N+]",
                           "[O-]",
                           "[-,+]",
                           "[+0;N]",
                           "[2H]",
                           "[13*]",
                           "[#1]",
                           "[H+]",
                           "[CH2]",
                           "[NH]",
                           "[Nh]",
                           "[Ch2]",
                           "[D3]",
                           "[D{2-3}]",
                           "[d1]",
                           "[X4]",
                           "[X{-2}]",
                           "[v4]",
                           "[v{5-}]",
                           "[R]",
                           "[R0]",
                           "[R2]",
                           "[R{2-}]",
                           "[r]",
                           "[r5]",
                           "[r{7-}]",
                           "[x]",
                           "[x3]",
                           "[z]",
                           "[z2]",
                           "[Z1]",
                           "[Z]",
                           "[z{2-3}]",
                           "[^2]",
                           "[C^1]",
                           "C=O",
                           "C#N",
                           "c:n",
                           "C~N",
                           "C@N",
                           "C!@N",
                           "C-;!@c",
                           "C=,#*",
                           "*!-*",
                           "N->[Cu]",
                           "[H]N([H])C",
                           "[H]O",
                           "c1ccccc1[OH]",
                           "*1****1",
                           "[$(C=O)]",
                           "[N;!$(NC=O);!$(N=*)]",
                           "[$([OH]c),$([NH2]c)]",
                           "[$(C[$(N[$(C=O)])])]",
                           "[c;$(c1ccccc1)]-[c;$(c1ccccc1)]",
                           "[$(C.Cl)]",
                           "[O,$(N#C)]~*",
                           "[!$(*#*)&!D1]-!@[!$(*#*)&!D1]",
                           "[OH].[OH].Cl",
                           "[C:1]=[O:2]"}) {
    EXPECT_GT(nci().expect_rdkits_counts(smarts(text)), 0) << text;
  }
  EXPECT_EQ(nci().expect_rdkits_counts(smarts("[Cu]->N")), 0);
}

TEST(Smiles, CountsAsInRdkit) {
  for (const char* text : {"C", "CCO", "C1=CC=CC=C1", "c1ccncc1", "CC(=O)O", "C[N+]([O-])=O",
                           "[13CH4]", "C1CCCCC1", "c1ccc2ccccc2c1", "CC.CCl", "S(=O)=O", "[2H]C"}) {
    EXPECT_GT(nci().expect_rdkits_counts(smiles(text)), 0) << text;
    nci().expect_rdkits_counts({Format::molfile, molfile_of(text, ""), {}});
  }
}

TEST(Molfile, QueryFeaturesCountAsInRdkit) {
  const std::string start =
      "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\nM  V30 BEGIN CTAB\n"
      "M  V30 COUNTS 2 1 0 0 0\nM  V30 BEGIN ATOM\nM  V30 1 C 0 0 0 0\nM  V30 2 ";
  for (const auto& [atom, bond] :
       std::vector<std::pair<std::string, std::string>>{{"[N,O] 1 0 0 0", "1 1 2"},
                                                        {"\"NOT [C,N]\" 1 0 0 0", "8 1 2"},
                                                        {"Q 1 0 0 0", "5 1 2"},
                                                        {"X 1 0 0 0", "6 1 2"},
                                                        {"A 1 0 0 0", "7 1 2"},
                                                        {"N 1 0 0 0 HCOUNT=1", "1 1 2"},
                                                        {"C 1 0 0 0 RBCNT=3", "1 1 2"},
                                                        {"N 1 0 0 0 SUBST=3", "1 1 2 TOPO=1"},
                                                        {"N 1 0 0 0 UNSAT=1", "1 1 2 TOPO=2"}}) {
    std::string text = start;
    text.append(atom).append("\nM  V30 END ATOM\nM  V30 BEGIN BOND\nM  V30 1 ").append(bond);
    text.append("\nM  V30 END BOND\nM  V30 END CTAB\nM  END\n");
    EXPECT_GT(nci().expect_rdkits_counts({Format::molfile, text, {}}), 0) << atom;
  }
}

TEST(Stereo, CountsAsInRdkitHoweverTheAtomsAreOrdered) {
  const std::vector<std::string> isomers{"C[C@H](N)C(=O)O",
                                         "C[C@@H](N)C(=O)O",
                                         "CC(N)C(=O)O",
                                         "C[C@](N)(F)C(=O)O",
                                         "C[C@@](N)(F)C(=O)O",
                                         "C/C=C/CO",
                                         "C/C=C\\CO",
                                         "CC=CCO",
                                         "C/C(F)=C(Cl)/CO",
                                         "C/C(F)=C(Cl)\\CO",
                                         "C[C@H]1CC[C@@H](O)CC1",
                                         "C[C@H]1CC[C@H](O)CC1",
                                         "C[S@](=O)CC",
                                         "O[C@H]1CCCC[C@H]1N",
                                         "[H]/N=C(/C)CC"};
  std::vector<std::string> spellings;
  for (const std::string& text : isomers) {
    const Molecule molecule(RDKit::SmilesToMol(text));
    for (const auto& spelling : RDKit::MolToRandomSmilesVect(*molecule, 6, 1))
      spellings.push_back(spelling);
  }
  Library library(spellings);
  for (const std::string& text : spellings) {
    EXPECT_GT(library.expect_rdkits_counts(smiles(text), true), 0);
    library.expect_rdkits_counts(smarts(text), true);
    library.expect_rdkits_counts(smiles(text), false);
    EXPECT_EQ(library.hits(smiles(text), {Meaning::exact, true}).size(), 6) << text;
  }
  for (const char* text :
       {"[C@](C)N", "[$([C@H](C)(N)C=O)]", "C/C=C/C", "F/C=C/Cl", "*[C@H](N)C"}) {
    library.expect_rdkits_counts(smarts(text), true);
  }
}

TEST(Stereo, AnIminesIsKeptInEitherFormatAndCountsOnlyIfAsked) {
  std::vector<std::string> texts{"[H]/N=C(/C)CC", "[H]/N=C(\\C)CC", "N=C(C)CC"};
  for (size_t i = 0; i < 3; ++i) texts.push_back(molfile_of(texts[i], "imine"));
  Library library(texts);
  for (size_t i = 0; i < texts.size(); ++i) {
    const SourceText query = molecule(texts[i]);
    const std::vector alike{texts[i % 3], texts[i % 3 + 3]};
    EXPECT_EQ(library.hits(query, {Meaning::exact, true}), alike) << i;
    EXPECT_EQ(library.hits(query, {Meaning::subgraph, true}), i % 3 == 2 ? texts : alike) << i;
    EXPECT_EQ(library.hits(query, {Meaning::exact}), texts) << i;
  }
}

TEST(Smiles, ExactOverlooksAnIminesHydrogenAndNothingElse) {
  Library library({"[H]/N=C(/C)CC", "[H]/N=C(/C)CCC", "[H]/N=C(/C)CC.Cl", "N=C(C)CC.[H][H]",
                   "N=C(C)CC.[H+]", "N=C(C)CC.[H]", "[2H]/N=C(/C)CC", "[H]/N=C(/C)C(C)=N"});
  EXPECT_THAT(library.hits(smiles("N=C(C)CC"), {Meaning::exact}), ElementsAre("[H]/N=C(/C)CC"));
  EXPECT_THAT(library.hits(smiles("N=C(C)CC.*"), {Meaning::exact}),
              ElementsAre("[H]/N=C(/C)CC.Cl", "N=C(C)CC.[H+]", "N=C(C)CC.[H]"));
  EXPECT_EQ(library.counts(smiles("N=C(C)C(C)=N"), {Meaning::exact}).back(), 2);
}

TEST(Smiles, AWrittenHydrogenMustBeThere) {
  Library library({"CN", "CNC", "CN(C)C", "C[NH3+]"});
  EXPECT_THAT(library.hits(smiles("[H]N([H])C")), ElementsAre("CN", "C[NH3+]"));
  EXPECT_THAT(library.hits(smiles("[H][N+]C")), ElementsAre("C[NH3+]"));
  EXPECT_EQ(library.hits(smiles("NC")).size(), 4);
}

TEST(Smiles, OpenValencesAndWildcardsMatchAnything) {
  Library library({"c1ccccc1[Si](Br)(Br)Br", "c1ccccc1", "c1ccccc1O"});
  EXPECT_THAT(library.hits(smiles("[Si](Br)(Br)Br")), ElementsAre("c1ccccc1[Si](Br)(Br)Br"));
  EXPECT_THAT(library.hits(smiles("*c1ccccc1")),
              ElementsAre("c1ccccc1[Si](Br)(Br)Br", "c1ccccc1O"));
  EXPECT_THAT(library.hits(smiles("*O[H]")), ElementsAre("c1ccccc1O"));
}

TEST(Smiles, ExactFindsTheSameMolecule) {
  Library library(
      {"CC(=O)O", "CC(=O)[O-]", "[13CH3]C(=O)O", "CCC(=O)O", "Cc1cnc[nH]1", "Cc1c[nH]cn1"});
  EXPECT_THAT(library.hits(smiles("[H]OC(C)=O"), {Meaning::exact}), ElementsAre("CC(=O)O"));
  EXPECT_THAT(library.hits(smiles("CC1=CN=CN1"), {Meaning::exact}), ElementsAre("Cc1cnc[nH]1"));
}

TEST(Smiles, ManyPiecesDoNotBlowUp) {
  Library sugar({"OCC1OC(OC2(CO)OC(CO)C(O)C2O)C(O)C(O)C1O"});
  EXPECT_THAT(sugar.hits(smiles("O.O.O.O.O.O.O.O.O.OS(O)(=O)=O")), IsEmpty());
  EXPECT_EQ(sugar.nodes, 0);

  std::string salt;
  for (int i = 0; i < 9; ++i) salt += "F[P-](F)(F)(F)(F)F.";
  Library library({salt + "c1ccc2ccccc2c1"});
  EXPECT_EQ(library.hits(smiles("c1ccc2ccccc2c1")).size(), 1);
  EXPECT_LT(library.nodes, 100);
}

TEST(Smarts, UniqueComesBeforeTheLimit) {
  Library octane({"CCCCCCCC"});
  EXPECT_THAT(octane.counts(smarts("*~*"), {}, true, 5), ElementsAre(5));
  EXPECT_THAT(octane.counts(smarts("*~[$(CC)]"), {}, true), ElementsAre(7));
}

TEST(Smarts, AKekuleRingGetsAHint) {
  EXPECT_THAT(parse_query(smarts("C1=CC=CC=C1"), {}).hints, ElementsAre(HasSubstr("aromatic")));
  for (const char* text : {"c1ccccc1", "C1=CCCCC1", "O=C1C=CC(=O)C=C1"}) {
    EXPECT_THAT(parse_query(smarts(text), {}).hints, IsEmpty()) << text;
  }
}

TEST(Chem, InvalidTextIsRefusedWithItsCause) {
  const std::vector<std::pair<SourceText, std::string>> cases{
      {smiles("C1CC"), "unclosed ring"},
      {smiles("C(C"), "parentheses"},
      {smiles("C(C)(C)(C)(C)C"), "valence"},
      {smiles("c1ccnc1"), "kekulize"},
      {smiles("CC O"), "character 3"},
      {smiles("CCé"), "character 3"},
      {smiles(""), "empty"},
      {smiles(std::string(20000, 'C')), "the limit is"},
      {{Format::molfile, "junk\n", {}}, "invalid molfile"},
      {{Format::molfile,
        "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\nM  V30 BEGIN CTAB\nM  V30 COUNTS "
        "2000000000 0\n",
        {}},
       "the limit is"}};
  for (const auto& one : cases) {
    EXPECT_THAT(error_of([&] { parse_molecule(one.first); }), HasSubstr(one.second));
    EXPECT_THAT(error_of([&] { parse_query(one.first, {}); }), HasSubstr(one.second));
  }
  EXPECT_THAT(error_of([] { parse_query(smarts("[C"), {}); }), HasSubstr("syntax error"));
}

}  // namespace
}  // namespace graphsieve::testing
