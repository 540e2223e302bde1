#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

namespace graphsieve {

class ByteReader;
class ByteWriter;

using Value = std::variant<bool, int64_t, double, std::string>;

/// Orders two values. Integers and reals compare as numbers; other mixed types, and NaN, do not.
std::partial_ordering compare(const Value& a, const Value& b);

struct Attribute {
  std::string key;
  Value value;
  bool operator==(const Attribute&) const = default;
};
using Attributes = std::vector<Attribute>;

void write_attributes(const Attributes& attributes, ByteWriter& out);
Attributes read_attributes(ByteReader& in);

/// All that a pattern can test on one vertex or edge: its label, if any, and its attributes.
/// Held in its stored encoding, so that equal tags are equal bytes.
class Tag {
 public:
  /// No label and no attribute.
  Tag() = default;
  /// Attribute keys must be distinct.
  explicit Tag(std::optional<std::string_view> label, Attributes attributes = {});
  static Tag from_bytes(std::string_view bytes);

  std::optional<std::string_view> label() const;
  /// In order of key.
  Attributes attributes() const;
  const std::string& bytes() const { return bytes_; }

  bool operator==(const Tag& other) const { return bytes_ == other.bytes_; }
  bool operator<(const Tag& other) const { return bytes_ < other.bytes_; }

 private:
  std::string bytes_;
};

/// Numbers distinct tags from 0 in order of first sight.
class TagInterner {
 public:
  uint32_t intern(const Tag& tag);
  const std::vector<Tag>& tags() const { return tags_; }
  /// Hands over the tags and starts afresh.
  std::vector<Tag> take();

 private:
  std::vector<Tag> tags_;
  std::unordered_map<std::string, uint32_t> later_numbers_;
};

}  // namespace graphsieve
