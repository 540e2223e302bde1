#include "index/graph_set.h"

#include <numeric>

namespace graphsieve {

GraphSet::GraphSet(uint32_t graph_count)
    : bits_(words_for(graph_count)), live_words_(bits_.size()), scratch_(bits_.size()) {
  fill_bits(bits_, graph_count);
  std::iota(live_words_.begin(), live_words_.end(), 0);
}

bool GraphSet::keep_bits(const uint64_t* bits) {
  size_t live = 0;
  uint64_t removed = 0;
  for (const uint16_t word : live_words_) {
    removed |= bits_[word] & ~bits[word];
    bits_[word] &= bits[word];
    live_words_[live] = word;
    live += bits_[word] != 0 ? 1 : 0;
  }
  live_words_.resize(live);
  return removed != 0;
}

// Leaves the union of the lists in the live words of scratch_. Its other words are never read.
void GraphSet::gather(std::span<const PostingList> lists) {
  for (const uint16_t word : live_words_) scratch_[word] = 0;
  for (const PostingList& list : lists) {
    if (list.has_bits()) {
      for (const uint16_t word : live_words_) scratch_[word] |= list.bits()[word];
    } else {
      list.add_to(scratch_);
    }
  }
}

bool GraphSet::keep(const PostingList& list) {
  return list.has_bits() ? keep_bits(list.bits()) : keep_any({&list, 1});
}

bool GraphSet::keep_any(std::span<const PostingList> lists) {
  gather(lists);
  return keep_bits(scratch_.data());
}

bool GraphSet::remove_all(std::span<const PostingList> lists) {
  gather(lists);
  for (const uint16_t word : live_words_) scratch_[word] = ~scratch_[word];
  return keep_bits(scratch_.data());
}

void GraphSet::add(const GraphSet& other) {
  if (other.empty()) return;
  unite(bits_, other.bits_);
  live_words_.clear();
  for (size_t word = 0; word < bits_.size(); ++word) {
    if (bits_[word] != 0) live_words_.push_back(static_cast<uint16_t>(word));
  }
}

std::vector<uint32_t> GraphSet::positions() const {
  size_t count = 0;
  for (const uint16_t word : live_words_) count += std::popcount(bits_[word]);
  std::vector<uint32_t> positions(count);
  uint32_t* next = positions.data();
  for (const uint16_t word : live_words_) {
    for_each_bit({&bits_[word], 1}, [&](uint32_t bit) { *next++ = 64 * word + bit; });
  }
  return positions;
}

}  // namespace graphsieve
