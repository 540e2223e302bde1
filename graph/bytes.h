#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "graph/error.h"

namespace graphsieve {

static_assert(std::endian::native == std::endian::little, "stored arrays are read in place");

/// Appends the primitives of the stored format (docs/storage-format.md) to a string.
class ByteWriter {
 public:
  explicit ByteWriter(std::string& out) : out_(out) {}

  void varint(uint64_t value) {
    for (; value >= 0x80; value >>= 7) out_.push_back(static_cast<char>(value | 0x80));
    out_.push_back(static_cast<char>(value));
  }
  void text(std::string_view value) {
    varint(value.size());
    out_.append(value);
  }
  template <typename T>
  void fixed(const T& value) {
    out_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  /// The elements' bytes alone.
  template <typename Range>
  void raw(const Range& values) {
    if (values.empty()) return;
    out_.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]);
  }
  /// A count, then the elements on an 8-byte boundary, so that a reader needs no copy.
  template <typename Range>
  void array(const Range& values) {
    varint(values.size());
    align(8);
    raw(values);
  }
  void align(size_t boundary) { out_.append((boundary - out_.size() % boundary) % boundary, '\0'); }

 private:
  std::string& out_;
};

inline std::string varint_bytes(uint64_t value) {
  std::string bytes;
  ByteWriter(bytes).varint(value);
  return bytes;
}

/// Reads what ByteWriter wrote. Views point into the bytes given; running off their end throws.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : bytes_(bytes) {}

  uint64_t varint() {
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const auto byte = fixed<uint8_t>();
      value |= static_cast<uint64_t>(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    damaged();
  }
  uint32_t varint32() { return static_cast<uint32_t>(varint()); }
  /// A number of items that follow, each of at least one byte.
  size_t count() {
    const uint64_t items = varint();
    if (items > bytes_.size() - position_) damaged();
    return items;
  }
  std::string_view text() { return take(varint()); }
  template <typename T>
  T fixed() {
    T value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }
  /// The bytes given must begin on an 8-byte boundary.
  template <typename T>
  std::span<const T> array() {
    const size_t size = count();
    take((8 - position_ % 8) % 8);
    return {reinterpret_cast<const T*>(take(size * sizeof(T)).data()), size};
  }
  bool done() const { return position_ == bytes_.size(); }

 private:
  std::string_view take(uint64_t size) {
    if (size > bytes_.size() - position_) damaged();
    position_ += size;
    return {bytes_.data() + position_ - size, size};
  }
  [[noreturn]] static void damaged() {
    fail(ErrorCode::data_loss, "stored data is damaged: a value ends early");
  }

  std::string_view bytes_;
  size_t position_ = 0;
};

}  // namespace graphsieve
