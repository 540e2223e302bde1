#include "graph/formats/json_events.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "graph/error.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

using Json = nlohmann::json;
constexpr int kEnd = TextStream::kEnd;

// The characters of the text, with what strict JSON forbids put in its terms. It reads no further
// than it is asked, so the stream stays at the end of the value.
class StrictText {
 public:
  StrictText(TextStream& text, bool is_one_line) : text_(text), is_one_line_(is_one_line) {}

  bool has_more() {
    if (pending_.empty()) refill();
    return !pending_.empty();
  }
  char front() const { return pending_[0]; }
  void pop() { pending_.remove_prefix(1); }

 private:
  int peek() { return is_one_line_ && text_.peek() == '\n' ? kEnd : text_.peek(); }

  void give(int character) {
    if (++run_ > kLongestValue) refuse("a value is longer than {} MB", kLongestValue >> 20);
    character_ = static_cast<char>(character);
    pending_ = {&character_, 1};
  }

  // Whether there was any space or comment.
  bool skip_space() {
    for (bool has_skipped = false;; has_skipped = true) {
      const int next = peek();
      if (next != ' ' && next != '\t' && next != '\n' && next != '/') return has_skipped;
      text_.take();
      if (next != '/') continue;
      if (peek() != '/') refuse("the JSON has a / outside quotes");
      while (peek() != kEnd && peek() != '\n') text_.take();
    }
  }

  void refill() {
    if (!is_in_string_ && skip_space()) return give(' ');
    const int next = peek();
    if (next == kEnd) return;
    text_.take();
    if (is_in_string_) {
      is_in_string_ = is_escaped_ || next != '"';
      is_escaped_ = !is_escaped_ && next == '\\';
      return give(next);
    }
    is_in_string_ = next == '"';
    if (next == ',' || next == ':' || next == '[' || next == '{') run_ = 0;
    if (next == ',') {
      skip_space();
      return give(peek() == ']' || peek() == '}' ? ' ' : ',');
    }
    if (next == 'N' && takes("aN")) {
      pending_ = R"({"real":"NaN"})";
    } else if (next == 'I' && takes("nfinity")) {
      pending_ = R"({"real":"Infinity"})";
    } else if (next == '-' && takes("Infinity")) {
      pending_ = R"({"real":"-Infinity"})";
    } else {
      give(next);
    }
  }

  bool takes(std::string_view word) {
    if (peek() != word[0]) return false;
    for (const char letter : word) {
      if (peek() != letter) refuse("the JSON has a word outside quotes");
      text_.take();
    }
    return true;
  }

  TextStream& text_;
  bool is_one_line_;
  std::string_view pending_;
  char character_ = 0;
  bool is_in_string_ = false;
  bool is_escaped_ = false;
  size_t run_ = 0;
};

// As much of an input iterator as the library uses. Any iterator is compared with the end alone.
struct Characters {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return text->front(); }
  Characters& operator++() {
    text->pop();
    return *this;
  }
  bool operator==(const Characters& /*end*/) const { return !text->has_more(); }

  StrictText* text;
};

class Events final : public nlohmann::json_sax<Json> {
 public:
  explicit Events(JsonListener& listener) : listener_(listener) {}

  bool null() override { return give(std::nullopt); }
  bool boolean(bool value) override { return give(value); }
  bool number_integer(int64_t value) override { return give(value); }
  // Integers beyond 64 bits are ids, and stay exact as text.
  bool number_unsigned(uint64_t value) override {
    return value > INT64_MAX ? give(std::to_string(value)) : give(static_cast<int64_t>(value));
  }
  bool number_float(double value, const std::string& text) override {
    return text.find_first_of(".eE") == std::string::npos ? give(text) : give(value);
  }
  bool string(std::string& text) override { return give(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override { return begin(false); }
  bool start_array(size_t /*size*/) override { return begin(true); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    --depth_;
    listener_.end();
    return true;
  }
  bool key(std::string& key) override {
    listener_.key(key);
    return true;
  }
  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    // The library's own place counts from the start of the value.
    std::string_view cause = error.what();
    const size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    refuse("the JSON is not well formed: {}", shortened(mended_utf8(cause), 120));
  }

 private:
  bool give(std::optional<Value> value) {
    listener_.value(std::move(value));
    return true;
  }
  bool begin(bool is_array) {
    if (++depth_ > kDeepestNesting) refuse("the JSON is nested more than {} deep", kDeepestNesting);
    listener_.begin(is_array);
    return true;
  }

  JsonListener& listener_;
  size_t depth_ = 0;
};

}  // namespace

void parse_json(TextStream& text, bool is_one_line, JsonListener& listener) {
  StrictText strict(text, is_one_line);
  Events events(listener);
  Json::sax_parse(Characters{&strict}, Characters{&strict}, &events, Json::input_format_t::json,
                  /*strict=*/false);
}

std::string json_text(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) return fmt::format("\"{}\"", text);
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_value(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return json_text(*text);
  if (const auto* real = std::get_if<double>(&value); real != nullptr && !std::isfinite(*real)) {
    return fmt::format(R"({{"real":"{}"}})", std::isnan(*real) ? "NaN"
                                             : *real < 0       ? "-Infinity"
                                                               : "Infinity");
  }
  return std::visit([](const auto& held) { return Json(held).dump(); }, value);
}

}  // namespace graphsieve
