#include "graph/formats/line_reader.h"

#include <algorithm>
#include <utility>

#include "graph/formats/file_error.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
// Old Windows programs end a file with it.
constexpr char kEndOfFileMark = '\x1a';

}  // namespace

LineReader::LineReader(Input& input, const ReadOptions& options)
    : input_(input), options_(options), encoding_(options.encoding) {
  if (encoding_.empty()) encoding_ = wide_encoding_of(input.peek(256));
  if (!encoding_.empty()) transcoder_.emplace(encoding_);
}

void LineReader::warn(uint64_t line, std::string_view message) const {
  if (options_.warn) options_.warn(fmt::format("{}:{}: {}", input_.name(), line, message));
}

void LineReader::warn_of_title() const {
  warn(number_, fmt::format("ignored \"{}\" as a title", shortened(line_)));
}

// Drops the lines given so far and appends more text. False at the end.
bool LineReader::refill() {
  text_.erase(0, std::exchange(next_, 0));
  const std::string_view bytes = is_undecodable_ ? "" : input_.read();
  if (transcoder_ && bytes.empty() && transcoder_->is_within_character()) {
    refuse_file(input_.name(), number_ + 1, "the text is not {}; name its encoding with --encoding",
                encoding_);
  }
  if (transcoder_) {
    // The lines before the fault are given first, so that the message names the right one.
    is_undecodable_ = !transcoder_->convert(bytes, text_);
  } else {
    text_ += bytes;
  }
  return !bytes.empty();
}

// Of the text up to the next line end, or else of `most` bytes or a little fewer.
size_t LineReader::measure_line(size_t most) {
  for (size_t length = 0;;) {
    const char* start = text_.data() + next_;
    const size_t available = std::min(text_.size() - next_, most + 1);
    while (length < available && start[length] != '\n' && start[length] != '\r') ++length;
    if (length > most) {
      // A character stays in one piece.
      for (length = most; length > most - 3 && (start[length] & 0xc0) == 0x80;) --length;
      is_cut_ = true;
      return length;
    }
    if (length < available || !refill()) return length;
  }
}

bool LineReader::next(std::string_view& line) {
  if (!next_piece(line, kLongestLine)) return false;
  if (!is_cut_) return true;
  refuse_file(input_.name(), number_, "the line is longer than {} MB", kLongestLine >> 20);
}

bool LineReader::next_piece(std::string_view& line, size_t most) {
  if (std::exchange(is_put_back_, false)) {
    line = line_;
    return true;
  }
  if (next_ == text_.size()) {
    while (refill() && text_.empty()) {
    }
  }
  if (std::exchange(follows_carriage_return_, false) && next_ < text_.size() &&
      text_[next_] == '\n') {
    ++next_;
  }
  const bool begins_line = !std::exchange(is_cut_, false);
  const size_t length = measure_line(most);
  const bool has_end = !is_cut_ && next_ + length < text_.size();
  if (length == 0 && !has_end) return false;
  line_ = std::string_view(text_).substr(next_, length);
  follows_carriage_return_ = has_end && text_[next_ + length] == '\r';
  next_ += length + (has_end ? 1 : 0);
  if (begins_line) ++number_;

  // Files that were joined have a mark at the start of each.
  while (begins_line && line_.starts_with(kByteOrderMark)) {
    line_.remove_prefix(kByteOrderMark.size());
  }
  if (!has_end && line_.ends_with(kEndOfFileMark)) line_.remove_suffix(1);
  if (!is_utf8(line_)) repair_line();
  line = line_;
  return true;
}

void LineReader::repair_line() {
  repaired_ = with_stray_bytes_as_windows_1252(line_);
  line_ = repaired_;
  if (std::exchange(has_guessed_, true)) return;
  warn(number_, "the text is not UTF-8, so it is read as Windows-1252; --encoding names another");
}

}  // namespace graphsieve
