#pragma once

// Every key of the stored format. Numbers are big-endian, so that keys sort as they do.

#include <cstdint>
#include <string>
#include <string_view>

namespace graphsieve::keys {

inline std::string number(uint64_t value) {
  std::string bytes(8, '\0');
  for (size_t i = 0; i < 8; ++i) bytes[i] = static_cast<char>(value >> (56 - 8 * i));
  return bytes;
}

inline uint64_t number_in(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes.substr(0, 8)) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

// Every table, after all its other keys.
inline std::string writes() { return "\xff"; }
inline std::string write(uint64_t count) { return writes() + number(count); }

// Table::catalog
inline std::string next_number() { return "n"; }
inline std::string collections() { return "c"; }
inline std::string collection(uint64_t collection) { return collections() + number(collection); }
inline std::string segments(uint64_t collection) { return "s" + number(collection); }
inline std::string segment(uint64_t collection, uint64_t first_serial) {
  return segments(collection) + number(first_serial);
}

// In the other tables, all of a collection's keys begin with its number.

// Table::ids
inline std::string ids(uint64_t collection) { return number(collection) + 'i'; }
inline std::string id(uint64_t collection, std::string_view id) {
  return ids(collection).append(id);
}
inline std::string origins(uint64_t collection) { return number(collection) + 'o'; }
inline std::string origin(uint64_t collection, uint64_t origin) {
  return origins(collection) + number(origin);
}

// Table::records
inline std::string record(uint64_t collection, uint64_t serial) {
  return number(collection) + number(serial);
}

// Table::segments
inline std::string chunk(uint64_t collection, uint64_t segment, uint64_t part, uint64_t chunk) {
  return number(collection) + number(segment) + static_cast<char>(part) + number(chunk);
}

}  // namespace graphsieve::keys
