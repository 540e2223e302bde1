#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace graphsieve {

/// The bytes of a file or of standard input, unpacked if they are gzip or zstd.
/// Failures throw FileError.
class Input {
 public:
  /// "-" is standard input.
  static Input open(const std::string& path);
  static std::optional<Input> open_if_present(const std::string& path);
  static Input from_bytes(std::string name, std::string bytes);
  Input(Input&&) noexcept;
  ~Input();

  const std::string& name() const { return name_; }
  /// The next bytes, up to `size`, which read() will still give.
  std::string_view peek(size_t size);
  /// The next stretch of bytes, valid until the next call. Empty at the end.
  std::string_view read();

  /// Of the file as stored: its size, or 0 if unknown, and how much has been read.
  uint64_t stored_size() const;
  uint64_t stored_bytes_read() const;

 private:
  class Source;
  Input(std::string name, std::unique_ptr<Source> source);

  std::string name_;
  std::unique_ptr<Source> source_;
  std::string peeked_;
  std::string handed_out_;
};

}  // namespace graphsieve
