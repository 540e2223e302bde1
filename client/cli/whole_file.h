#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "storage/files.h"

namespace graphsieve {

/// A new file that gets its name only once all of it is on the disk. Where the file system allows,
/// it has no name at all until then, so that even a process that is killed leaves nothing.
class WholeFile {
 public:
  /// Refuses a name that is taken, unless by a file that it `may_overwrite`.
  WholeFile(std::filesystem::path path, bool may_overwrite);
  ~WholeFile();

  void append(std::string_view bytes);
  void finish();

 private:
  [[noreturn]] void refuse_to_overwrite() const;
  void link_to(const std::filesystem::path& name) const;

  std::filesystem::path path_;
  std::filesystem::path folder_;
  std::filesystem::path partial_path_;
  bool may_overwrite_;
  bool is_unnamed_ = true;
  std::optional<OpenFile> file_;
  uint64_t size_ = 0;
};

}  // namespace graphsieve
