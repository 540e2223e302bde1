#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace graphsieve {

/// Numbers names from 0 in order of first sight. Names are text: 7 and 07 are two.
class VertexNames {
 public:
  /// A new name gets size().
  uint32_t number_of(std::string_view name);
  uint32_t size() const { return static_cast<uint32_t>(names_.size()); }
  /// By number.
  const std::vector<std::string>& names() const { return names_; }
  std::vector<std::string> take() && { return std::move(names_); }

 private:
  struct Slot {
    uint32_t hash;
    uint32_t number;
  };

  uint32_t& entry_of_integer(uint32_t integer);
  uint32_t& entry_of_text(std::string_view name);
  void grow();

  std::vector<std::string> names_;
  // Most large files name vertices by small integers, which index these without hashing.
  std::vector<std::vector<uint32_t>> pages_;
  std::vector<Slot> slots_;
  size_t used_slots_ = 0;
};

/// Whether there are names, and a file can call vertices by them: none is empty or repeated.
bool tell_vertices_apart(const std::vector<std::string>& names);
/// For a list of what a format does not keep.
inline constexpr const char* kUnfitNames = "vertex names that are empty or repeated";

/// Empties `names` if each is its own position, as Graph::vertex_names has it.
void drop_positional_names(std::vector<std::string>& names);

}  // namespace graphsieve
