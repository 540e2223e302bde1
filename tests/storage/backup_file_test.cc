#include "storage/backup_file.h"

#include <gmock/gmock.h>

#include "tests/support/errors.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::HasSubstr;
using Records = std::vector<std::string>;

std::string backup_of(const Records& records) {
  std::string file;
  BackupWriter writer([&](std::string_view bytes) { file += bytes; });
  writer.add_collection({{"empty"}});
  writer.add_collection({{"c", Content::graphs, true}, 7});
  for (const std::string& record : records) writer.add_record(record);
  writer.finish();
  return file;
}

Records records_in(std::string_view file, size_t piece_bytes = 1000) {
  BackupReader reader([&](std::string& bytes) {
    bytes = file.substr(0, piece_bytes);
    file.remove_prefix(bytes.size());
    return !bytes.empty();
  });
  Records records;
  while (reader.next_collection()) {
    while (auto record = reader.next_record()) records.push_back(std::move(*record));
  }
  return records;
}

std::string noise(Random& random, size_t size) {
  std::string bytes(size, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

TEST(BackupFile, ReadsBackWhereverItsBytesAreCut) {
  Random random(1);
  const Records records{"", "one", noise(random, 2'500'000), std::string(3 << 20, 'x'), "last"};
  const std::string file = backup_of(records);
  for (const size_t piece_bytes : {1, 4093, 1 << 30}) {
    EXPECT_TRUE(records_in(file, piece_bytes) == records) << piece_bytes;
  }
}

TEST(BackupFile, NoticesEveryFlippedBitAndEveryShortening) {
  const std::string file = backup_of({"one", "two", "three"});
  for (size_t size = 0; size < file.size(); ++size) {
    EXPECT_THAT(error_of([&] { records_in(file.substr(0, size)); }), HasSubstr("backup")) << size;
  }
  for (size_t bit = 0; bit < 8 * file.size(); ++bit) {
    std::string damaged = file;
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ 1 << bit % 8);
    EXPECT_THAT(error_of([&] { records_in(damaged); }), HasSubstr("backup")) << bit;
  }
}

TEST(BackupFile, NoticesAWholeBlockThatIsMissingOrRepeated) {
  std::vector<std::string> blocks;
  BackupWriter writer([&](std::string_view bytes) { blocks.emplace_back(bytes); });
  // Each block after the first is then one entry, and reads as well without the others.
  writer.add_collection({{"c"}});
  writer.add_record(std::string((1 << 20) - 15, 'x'));
  for (int i = 0; i < 2; ++i) writer.add_record(std::string((1 << 20) - 5, 'x'));
  writer.finish();
  ASSERT_EQ(blocks.size(), 5);
  const std::string start = blocks[0] + blocks[1] + blocks[2];
  EXPECT_EQ(records_in(start + blocks[3] + blocks[4]).size(), 3);
  for (const std::string& file : {start + blocks[4], start + blocks[2] + blocks[3] + blocks[4]}) {
    EXPECT_THAT(error_of([&] { records_in(file); }), HasSubstr("a checksum fails"));
  }
}

}  // namespace
}  // namespace graphsieve::testing
