#include "index/posting_list.h"

#include <array>

#include "graph/bytes.h"

namespace graphsieve {
namespace {

// The portable format's header for one container that is no run container.
struct Header {
  uint32_t cookie = 12346;
  uint32_t containers = 1;
  uint16_t high_bits = 0;
  uint16_t size_less_one = 0;
  uint32_t data_offset = sizeof(Header);
};

// Longer lists are bitmap containers.
constexpr uint32_t kLongestArray = 4096;

}  // namespace

PostingList::PostingList(const char* roaring)
    : data_(roaring + sizeof(Header)),
      size_(reinterpret_cast<const Header*>(roaring)->size_less_one + 1),
      has_bits_(size_ > kLongestArray) {}

void PostingList::write(std::span<const uint16_t> positions, std::string& out) {
  ByteWriter writer(out);
  writer.fixed(Header{.size_less_one = static_cast<uint16_t>(positions.size() - 1)});
  if (positions.size() > kLongestArray) {
    std::array<uint64_t, words_for(kMaxPositions)> bits{};
    for (const uint16_t position : positions) set_bit(bits, position);
    writer.raw(bits);
  } else {
    writer.raw(positions);
    writer.align(8);
  }
}

PostingList PostingList::as_bits(MutableBitRow bits) const {
  add_to(bits);
  PostingList list = *this;
  list.data_ = bits.data();
  list.has_bits_ = true;
  return list;
}

void PostingList::add_to(MutableBitRow row) const {
  if (has_bits_) {
    unite(row, {bits(), row.size()});
  } else {
    for (const uint16_t position : positions()) set_bit(row, position);
  }
}

}  // namespace graphsieve
