#include "graph/formats/encoding.h"

#include <iconv.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "graph/error.h"

namespace graphsieve {

using namespace std::string_view_literals;

bool is_utf8(std::string_view text) {
  unsigned char any = 0;
  for (const char byte : text) any |= byte;
  return any < 0x80 || utf8::is_valid(text.begin(), text.end());
}

std::string mended_utf8(std::string_view text) {
  // The library throws on a character that the end cuts short, so the end is moved.
  const std::string padded = std::string(text) + ' ';
  std::string mended;
  utf8::replace_invalid(padded.begin(), padded.end(), std::back_inserter(mended));
  mended.pop_back();
  return mended;
}

std::string with_stray_bytes_as_windows_1252(std::string_view text) {
  static const auto kCharacters = [] {
    std::array<std::string, 256> characters;
    for (size_t code = 0x80; code < characters.size(); ++code) {
      const std::string byte(1, static_cast<char>(code));
      // Five bytes have no character in it.
      if (!Transcoder("WINDOWS-1252").convert(byte, characters[code])) {
        utf8::append(static_cast<uint32_t>(code), std::back_inserter(characters[code]));
      }
    }
    return characters;
  }();
  std::string repaired;
  for (const char* rest = text.begin(); rest != text.end();) {
    const char* stray = utf8::find_invalid(rest, text.end());
    repaired.append(rest, stray);
    rest = stray;
    if (rest != text.end()) repaired += kCharacters[static_cast<uint8_t>(*rest++)];
  }
  return repaired;
}

std::string wide_encoding_of(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  if (start.starts_with("\xfe\xff")) return "UTF-16BE";
  // Without a mark, UTF-16 shows by a Latin character in every other byte and zeros between.
  const size_t pairs = std::min<size_t>(start.size(), 256) / 2;
  const auto is_latin_at = [&](size_t offset) {
    size_t fitting = 0;
    for (size_t pair = 0; pair < pairs; ++pair) {
      const auto letter = static_cast<uint8_t>(start[2 * pair + offset]);
      const bool is_text = letter >= ' ' || letter == '\n' || letter == '\r' || letter == '\t';
      fitting += is_text && start[2 * pair + 1 - offset] == 0 ? 1 : 0;
    }
    return pairs != 0 && 4 * fitting > 3 * pairs;
  };
  return is_latin_at(0) ? "UTF-16LE" : is_latin_at(1) ? "UTF-16BE" : "";
}

Transcoder::Transcoder(const std::string& encoding)
    : converter_(iconv_open("UTF-8", encoding.c_str())) {
  if (reinterpret_cast<intptr_t>(converter_) == -1) {
    refuse("unknown encoding \"{}\" (`iconv -l` lists the names)", encoding);
  }
}

Transcoder::~Transcoder() { iconv_close(converter_); }

bool Transcoder::convert(std::string_view bytes, std::string& out) {
  pending_ += bytes;
  char* from = pending_.data();
  size_t unread = pending_.size();
  int fault = 0;
  do {
    size_t room = 4 * unread + 16;
    out.resize(out.size() + room);
    char* to = out.data() + out.size() - room;
    fault = iconv(converter_, &from, &unread, &to, &room) == SIZE_MAX ? errno : 0;
    out.resize(out.size() - room);
  } while (fault == E2BIG);
  pending_.erase(0, pending_.size() - unread);
  return fault != EILSEQ;
}

}  // namespace graphsieve
