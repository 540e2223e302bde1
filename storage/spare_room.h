#pragma once

// Whatever adds data leaves some of the disk free, so that a delete or a drop can follow, and can
// rewrite the files that it shares with other graphs.

#include <algorithm>

#include "storage/files.h"

namespace graphsieve {

inline constexpr uint64_t kLeastSpareBytes = 1 << 20;
inline constexpr uint64_t kMostSpareBytes = 256 << 20;
/// More than the spare room and the log ever come to.
inline constexpr uint64_t kAmpleBytes = uint64_t{2} << 30;

inline uint64_t spare_bytes(const std::filesystem::path& data_folder) {
  return std::clamp(bytes_in_folder(data_folder) / 8, kLeastSpareBytes, kMostSpareBytes);
}

}  // namespace graphsieve
