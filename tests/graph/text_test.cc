#include <gmock/gmock.h>

#include <fstream>

#include "graph/formats/line_reader.h"
#include "tests/support/errors.h"
#include "tests/support/read_text.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string widened(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(is_big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(is_big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(Text, EveryEncodingGivesTheSameGraph) {
  for (const std::string& bytes :
       {std::string("t # g\nv 0 é\n"), std::string("\xef\xbb\xbft # g\nv 0 é\n\x1a"),
        std::string("t # g\nv 0 \xe9\n"), widened(u"\ufefft # g\r\nv 0 é", false),
        widened(u"\ufefft # g\nv 0 é\n", true), widened(u"t # g\nv 0 é\n", false)}) {
    EXPECT_THAT(read_text(bytes).records, ElementsAre("g| 0:é"));
  }
}

TEST(Text, AGuessedCodePageIsToldAndCanBeSettled) {
  EXPECT_THAT(read_text("t # g\nv 0 \xe4\n").warnings,
              ElementsAre(HasSubstr("file:2: the text is not UTF-8")));
  EXPECT_THAT(read_text("t # g\nv 0 \xe4\n", {.encoding = "cp1251"}).records,
              ElementsAre("g| 0:д"));
  EXPECT_THAT(error_of([] { read_text("t # g\nv 0\nv 1 \xe4\n", {.encoding = "utf-8"}); }),
              HasSubstr("file:3: the text is not utf-8"));
}

TEST(Text, AStrayByteSpoilsNothingAroundIt) {
  EXPECT_THAT(read_text("t # g\nv 0 é\xeb\x80-д\x81\n").records, ElementsAre("g| 0:éë€-д\u0081"));
}

TEST(Text, LinesAreWholeWhereverTheBlocksEnd) {
  const std::string text = "one\r\n\r\ntwo\rthree\n\nfour";
  for (size_t cut = 1; cut <= text.size(); ++cut) {
    const TemporaryFolder folder;
    // A file is read 128 KB at a time.
    std::ofstream(folder.path() / "f") << std::string((128 << 10) - cut - 1, 'x') << '\n' << text;
    Input input = Input::open(folder.path() / "f");
    const ReadOptions options;
    LineReader reader(input, options);
    std::vector<std::string> lines;
    for (std::string_view line; reader.next(line);) lines.emplace_back(line.substr(0, 5));
    EXPECT_THAT(lines, ElementsAre("xxxxx", "one", "", "two", "three", "", "four")) << cut;
  }
}

}  // namespace
}  // namespace graphsieve::testing
