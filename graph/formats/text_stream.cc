#include "graph/formats/text_stream.h"

#include <utility>

#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

constexpr size_t kPieceBytes = 64 << 10;
constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

}  // namespace

bool TextStream::refill() {
  while (rest_.empty()) {
    if (std::exchange(owes_line_end_, false)) {
      rest_ = "\n";
      break;
    }
    if (!lines_.next_piece(rest_, kPieceBytes)) return false;
    const bool is_fence = (is_at_top_ || is_fenced_) && rest_.starts_with("```");
    is_fenced_ |= is_fence;
    if (is_at_top_) rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t")));
    is_at_top_ = is_at_top_ && (rest_.empty() || is_comment(rest_));
    if (is_at_top_ || is_fence) rest_ = {};
    owes_line_end_ = !is_at_top_ && !lines_.is_cut();
  }
  return true;
}

std::string_view TextStream::take_some() {
  peek();
  return std::exchange(rest_, {});
}

void TextStream::skip_line() {
  for (std::string_view text = take_some(); !text.empty() && text != "\n";) text = take_some();
}

bool TextStream::is_at_space() {
  const int next = peek();
  return next == ' ' || next == '\t' || next == '\n' || rest_.starts_with(kNoBreakSpace);
}

int TextStream::skip_space() {
  while (is_at_space())
    rest_.remove_prefix(rest_.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 1);
  return peek();
}

}  // namespace graphsieve
