#include "storage/write_count.h"

#include <fcntl.h>

#include <cerrno>
#include <fstream>

#include "graph/error.h"
#include "graph/formats/fields.h"

namespace graphsieve {

std::optional<uint64_t> WriteCount::read(const std::filesystem::path& data) {
  std::ifstream file(data / kFileName);
  if (!file && errno != ENOENT) fail_on_errno("read", data / kFileName);
  std::string line;
  if (!std::getline(file, line) || file.eof()) return std::nullopt;
  return parse_unsigned(line);
}

WriteCount::WriteCount(const std::filesystem::path& data)
    : file_(data / kFileName, O_WRONLY | O_CREAT) {}

// In place, within one sector: that needs no room, and a crash leaves the old count or the new.
void WriteCount::record(uint64_t writes) const {
  file_.write_at(0, fmt::format("{:020}\n", writes));
  file_.sync();
}

}  // namespace graphsieve
