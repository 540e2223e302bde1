#include "graph/tag.h"

#include <algorithm>
#include <utility>

#include "graph/bytes.h"

namespace graphsieve {
namespace {

// Stored: these numbers never change.
enum ValueType : uint8_t { kBoolean = 0, kInteger = 1, kReal = 2, kText = 3 };
enum TagFlag : uint8_t { kHasLabel = 1, kHasAttributes = 2 };

// Most graphs have a handful of tags, which a scan finds faster than a hash table.
constexpr size_t kScannedTags = 8;

// Bounds the memory that a count in a backup's bytes can ask for.
constexpr size_t kMostAttributes = 1 << 22;

// The extended type holds every 64-bit integer exactly.
std::optional<long double> as_number(const Value& value) {
  if (const auto* integer = std::get_if<int64_t>(&value)) return static_cast<long double>(*integer);
  if (const auto* real = std::get_if<double>(&value)) return *real;
  return std::nullopt;
}

void write_value(const Value& value, ByteWriter& out) {
  if (const auto* boolean = std::get_if<bool>(&value)) {
    out.varint(kBoolean);
    out.varint(*boolean ? 1 : 0);
  } else if (const auto* integer = std::get_if<int64_t>(&value)) {
    out.varint(kInteger);
    out.varint((static_cast<uint64_t>(*integer) << 1) ^ static_cast<uint64_t>(*integer >> 63));
  } else if (const auto* real = std::get_if<double>(&value)) {
    out.varint(kReal);
    out.fixed(*real);
  } else {
    out.varint(kText);
    out.text(std::get<std::string>(value));
  }
}

Value read_value(ByteReader& in) {
  switch (in.varint()) {
    case kBoolean:
      return in.varint() != 0;
    case kInteger: {
      const uint64_t zigzag = in.varint();
      return static_cast<int64_t>((zigzag >> 1) ^ (0 - (zigzag & 1)));
    }
    case kReal:
      return in.fixed<double>();
    case kText:
      return std::string(in.text());
    default:
      fail(ErrorCode::data_loss, "stored data is damaged: a value has an unknown type");
  }
}

}  // namespace

std::partial_ordering compare(const Value& a, const Value& b) {
  if (a.index() == b.index()) return a <=> b;
  const auto x = as_number(a);
  const auto y = as_number(b);
  return x && y ? *x <=> *y : std::partial_ordering::unordered;
}

void write_attributes(const Attributes& attributes, ByteWriter& out) {
  if (attributes.size() > kMostAttributes) refuse("there are over {} attributes", kMostAttributes);
  out.varint(attributes.size());
  for (const Attribute& attribute : attributes) {
    out.text(attribute.key);
    write_value(attribute.value, out);
  }
}

Attributes read_attributes(ByteReader& in) {
  const size_t count = in.count();
  if (count > kMostAttributes) {
    fail(ErrorCode::data_loss, "stored data is damaged: a count is too large");
  }
  Attributes attributes(count);
  for (Attribute& attribute : attributes) {
    attribute.key = in.text();
    attribute.value = read_value(in);
  }
  return attributes;
}

Tag::Tag(std::optional<std::string_view> label, Attributes attributes) {
  if (!label && attributes.empty()) return;
  ByteWriter out(bytes_);
  out.varint((label ? kHasLabel : 0) | (attributes.empty() ? 0 : kHasAttributes));
  if (label) out.text(*label);
  if (attributes.empty()) return;
  std::ranges::sort(attributes, {}, &Attribute::key);
  const auto repeat = std::ranges::adjacent_find(attributes, {}, &Attribute::key);
  if (repeat != attributes.end()) refuse("attribute \"{}\" is given twice", repeat->key);
  write_attributes(attributes, out);
}

Tag Tag::from_bytes(std::string_view bytes) {
  Tag tag;
  tag.bytes_ = bytes;
  return tag;
}

std::optional<std::string_view> Tag::label() const {
  ByteReader in(bytes_);
  if (in.done() || (in.varint() & kHasLabel) == 0) return std::nullopt;
  return in.text();
}

Attributes Tag::attributes() const {
  ByteReader in(bytes_);
  const uint64_t flags = in.done() ? 0 : in.varint();
  if ((flags & kHasAttributes) == 0) return {};
  if ((flags & kHasLabel) != 0) in.text();
  return read_attributes(in);
}

uint32_t TagInterner::intern(const Tag& tag) {
  const auto next = static_cast<uint32_t>(tags_.size());
  for (uint32_t number = 0; number < std::min<size_t>(next, kScannedTags); ++number) {
    if (tags_[number] == tag) return number;
  }
  if (next >= kScannedTags) {
    const auto [entry, is_new] = later_numbers_.try_emplace(tag.bytes(), next);
    if (!is_new) return entry->second;
  }
  tags_.push_back(tag);
  return next;
}

std::vector<Tag> TagInterner::take() {
  if (!later_numbers_.empty()) later_numbers_ = {};
  return std::exchange(tags_, {});
}

}  // namespace graphsieve
