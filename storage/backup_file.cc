#include "storage/backup_file.h"

#include <zlib.h>
#include <zstd.h>

#include <algorithm>

#include "graph/bytes.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

// Stored: none of these ever changes.
constexpr std::string_view kMark = "graphsieve backup ";
constexpr uint64_t kVersion = 1;
constexpr size_t kBlockBytes = 1 << 20;
constexpr size_t kMostPackedBytes = 2 * kBlockBytes;
constexpr char kCollectionEntry = 'c';
constexpr char kRecordEntry = 'r';

constexpr size_t kLongestFirstLine = 40;
constexpr size_t kLongestCollectionEntry = 4096;
constexpr int kCompressionLevel = 3;

uint32_t continued_checksum(uint32_t checksum, std::string_view bytes) {
  return static_cast<uint32_t>(
      crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

uint32_t number_in(std::string_view bytes) { return ByteReader(bytes).fixed<uint32_t>(); }

[[noreturn]] void refuse_other_file(std::string_view start) {
  const char* hint = "";
  if (start.empty()) hint = ": it is empty";
  if (start.starts_with("\x1f\x8b")) hint = ": unpack it with gzip first";
  if (start.starts_with("\x28\xb5\x2f")) hint = ": unpack it with zstd first";
  if (start.starts_with("\xff\xfe") || start.starts_with("\xef\xbb\xbf")) {
    hint = ": it is text, or was spoilt by being saved as text, as by PowerShell's >";
  }
  refuse("this is not a graphsieve backup{}", hint);
}

}  // namespace

BackupWriter::BackupWriter(Sink sink) : sink_(std::move(sink)) {
  const std::string first_line = fmt::format("{}{}\n", kMark, kVersion);
  checksum_ = continued_checksum(0, first_line);
  sink_(first_line);
}

void BackupWriter::add_collection(const BackupCollection& collection) {
  std::string value;
  ByteWriter out(value);
  out.text(collection.spec.name);
  out.varint(static_cast<uint64_t>(collection.spec.content));
  out.varint(collection.spec.directed ? 1 : 0);
  out.varint(collection.next_position);
  add_entry(kCollectionEntry, value);
}

void BackupWriter::add_record(std::string_view record) { add_entry(kRecordEntry, record); }

// RocksDB stores no value whose size has over 32 bits.
void BackupWriter::add_entry(char kind, std::string_view value) {
  std::string head(1, kind);
  ByteWriter(head).fixed(static_cast<uint32_t>(value.size()));
  append(head);
  append(value);
}

void BackupWriter::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, kBlockBytes - pending_.size());
    pending_ += piece;
    bytes.remove_prefix(piece.size());
    if (pending_.size() == kBlockBytes) write_pending();
  }
}

void BackupWriter::write_pending() {
  std::string packed(ZSTD_compressBound(pending_.size()), '\0');
  const size_t size = ZSTD_compress(packed.data(), packed.size(), pending_.data(), pending_.size(),
                                    kCompressionLevel);
  // With that much room, only memory can be lacking.
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  write_block(packed);
  pending_.clear();
}

void BackupWriter::write_block(std::string_view packed) {
  std::string block;
  ByteWriter out(block);
  out.fixed(static_cast<uint32_t>(packed.size()));
  out.raw(packed);
  checksum_ = continued_checksum(checksum_, block);
  out.fixed(checksum_);
  sink_(block);
}

void BackupWriter::finish() {
  if (!pending_.empty()) write_pending();
  write_block({});
}

BackupReader::BackupReader(Source source, SizeCheck check_size)
    : source_(std::move(source)), check_size_(std::move(check_size)) {
  read_first_line();
}

void BackupReader::read_first_line() {
  std::string line;
  while (!line.ends_with('\n') && line.size() < kLongestFirstLine && has_input()) {
    line += take_input(1);
  }
  if (!line.starts_with(kMark)) refuse_other_file(line);
  if (line.ends_with("\r\n")) fail_as_damaged("its line ends were changed, as if it were text");
  const auto version = parse_unsigned(line.substr(kMark.size(), line.size() - kMark.size() - 1));
  if (!line.ends_with('\n') || version.value_or(0) == 0) fail_as_damaged("it has no version");
  if (*version > kVersion) {
    fail(ErrorCode::failed_precondition,
         "the backup has format version {}, but this graphsieve knows only up to {}; use a newer "
         "one",
         *version, kVersion);
  }
  checksum_ = continued_checksum(0, line);
}

void BackupReader::fail_as_damaged(std::string_view cause) const {
  refuse("the backup is damaged from byte {} on: {}", block_offset_, cause);
}

bool BackupReader::has_input() {
  while (input_position_ == input_.size()) {
    input_.clear();
    input_position_ = 0;
    if (!source_(input_)) return false;
  }
  return true;
}

std::string BackupReader::take_input(size_t size) {
  std::string bytes;
  while (bytes.size() < size) {
    if (!has_input()) refuse("the backup is cut short or damaged: it ends at byte {}", offset_);
    const size_t piece = std::min(size - bytes.size(), input_.size() - input_position_);
    bytes.append(input_, input_position_, piece);
    input_position_ += piece;
    offset_ += piece;
  }
  return bytes;
}

// Reads the next block if this one is used up.
bool BackupReader::has_contents() {
  if (contents_position_ < contents_.size()) return true;
  if (has_ended_) return false;
  block_offset_ = offset_;
  const std::string head = take_input(sizeof(uint32_t));
  if (number_in(head) > kMostPackedBytes) fail_as_damaged("a block is too long");
  const std::string packed = take_input(number_in(head));
  checksum_ = continued_checksum(continued_checksum(checksum_, head), packed);
  if (number_in(take_input(sizeof(uint32_t))) != checksum_) fail_as_damaged("a checksum fails");
  if (packed.empty()) {
    has_ended_ = true;
    block_offset_ = offset_;
    if (has_input()) fail_as_damaged("something follows its end");
    return false;
  }
  contents_.resize(kBlockBytes);
  const size_t size = ZSTD_decompress(contents_.data(), kBlockBytes, packed.data(), packed.size());
  if (ZSTD_isError(size) != 0 || size == 0) fail_as_damaged("a block cannot be unpacked");
  contents_.resize(size);
  contents_position_ = 0;
  return true;
}

// Grows only as bytes come, whatever size an entry claims.
std::string BackupReader::take_contents(size_t size) {
  std::string bytes;
  while (bytes.size() < size) {
    if (!has_contents()) fail_as_damaged("it ends within an entry");
    const size_t piece = std::min(size - bytes.size(), contents_.size() - contents_position_);
    bytes.append(contents_, contents_position_, piece);
    contents_position_ += piece;
  }
  return bytes;
}

std::optional<uint32_t> BackupReader::begin_entry(char kind) {
  if (!has_contents() || contents_[contents_position_] != kind) return std::nullopt;
  ++contents_position_;
  return number_in(take_contents(sizeof(uint32_t)));
}

std::optional<BackupCollection> BackupReader::next_collection() {
  if (!has_contents()) return std::nullopt;
  const auto size = begin_entry(kCollectionEntry);
  if (!size || *size > kLongestCollectionEntry) fail_as_damaged("a collection should begin here");
  const std::string value = take_contents(*size);
  try {
    ByteReader in(value);
    const std::string_view name = in.text();
    const uint64_t content = in.varint();
    const uint64_t directed = in.varint();
    const uint64_t next_position = in.varint();
    // Molecules are never directed.
    if (in.done() && content <= 1 && directed <= 1 - content) {
      return BackupCollection{{std::string(name), static_cast<Content>(content), directed != 0},
                              next_position};
    }
  } catch (const Error&) {
    // Reported below, with the place.
  }
  fail_as_damaged("a collection's description makes no sense");
}

std::optional<std::string> BackupReader::next_record() {
  const auto size = begin_entry(kRecordEntry);
  if (!size) return std::nullopt;
  if (check_size_) check_size_(*size);
  return take_contents(*size);
}

}  // namespace graphsieve
