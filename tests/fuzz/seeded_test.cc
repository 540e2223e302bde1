// The fuzz targets without libFuzzer: each seed, and the same random changes to it on every run.

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "tests/fuzz/targets.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

constexpr int kRounds = 2000;

std::vector<std::string> seeds_of(const std::string& target) {
  const std::filesystem::path folder = GRAPHSIEVE_SEEDS;
  std::map<std::filesystem::path, std::string> by_path;
  // Detection has to tell all the others apart.
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           target == "detection" ? folder : folder / target)) {
    if (!entry.is_regular_file()) continue;
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    by_path[entry.path()] = bytes.str();
  }
  std::vector<std::string> seeds;
  seeds.reserve(by_path.size());
  for (const auto& entry : by_path) seeds.push_back(entry.second);
  return seeds;
}

void change(Random& random, std::string& bytes, const std::string& other) {
  static const std::vector<std::string> kPieces{"\n", " ",          "\t",    ",",    ";", "\"", "#",
                                                "[",  "]",          "{",     "}",    "<", "0",  "1",
                                                "-1", "4294967295", "1e999", "\xff", "é", "~"};
  const uint32_t at = between(random, 0, bytes.size());
  switch (between(random, 0, 3)) {
    case 0:
      bytes.erase(at, chance(random, 0.1) ? bytes.size() : between(random, 1, 8));
      break;
    case 1:
      bytes.replace(at, 1, 1, static_cast<char>(between(random, 0, 255)));
      break;
    case 2:
      bytes.insert(at, other.substr(between(random, 0, other.size()), between(random, 1, 40)));
      break;
    default:
      bytes.insert(at, kPieces[between(random, 0, kPieces.size() - 1)]);
  }
}

std::vector<std::string> target_names() {
  std::vector<std::string> names;
  for (const auto& entry : fuzz_targets()) names.push_back(entry.first);
  return names;
}

class Fuzz : public ::testing::TestWithParam<std::string> {};

TEST_P(Fuzz, ChangedSeedsAreReadOrRefused) {
  const FuzzTarget& target = fuzz_targets().at(GetParam());
  const std::vector<std::string> seeds = seeds_of(GetParam());
  ASSERT_FALSE(seeds.empty());
  Random random(1);
  const auto any_seed = [&] { return seeds[between(random, 0, seeds.size() - 1)]; };
  int read = 0;
  for (int round = 0; round < kRounds; ++round) {
    std::string bytes = any_seed();
    for (uint32_t changes = between(random, 0, 4); changes > 0; --changes)
      change(random, bytes, any_seed());
    ASSERT_NO_THROW(read += target(bytes) ? 1 : 0) << ::testing::PrintToString(bytes);
  }
  // Both ways through the parser were taken.
  EXPECT_GT(read, kRounds / 10);
  EXPECT_LT(read, kRounds);
}

INSTANTIATE_TEST_SUITE_P(Parsers, Fuzz, ::testing::ValuesIn(target_names()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace graphsieve::testing
