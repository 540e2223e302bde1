#pragma once

#include <string>
#include <string_view>

namespace graphsieve {

bool is_utf8(std::string_view text);

/// The text, with a replacement character for whatever is not UTF-8.
std::string mended_utf8(std::string_view text);

/// The text, with each byte that is not UTF-8 read as a character of that code page.
std::string with_stray_bytes_as_windows_1252(std::string_view text);

/// "UTF-16LE" and the like where a byte-order mark or the zero bytes show it; else empty.
std::string wide_encoding_of(std::string_view start);

/// Converts a stream of text to UTF-8.
class Transcoder {
 public:
  /// Refuses a name that iconv does not know.
  explicit Transcoder(const std::string& encoding);
  ~Transcoder();
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;

  /// Appends to `out`. A character may span two calls. False at bytes that are not in the encoding.
  bool convert(std::string_view bytes, std::string& out);
  bool is_within_character() const { return !pending_.empty(); }

 private:
  void* converter_;
  std::string pending_;
};

}  // namespace graphsieve
