#include "graph/formats/xml.h"

#include <expat.h>

#include <algorithm>

#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

constexpr size_t kBlockBytes = 256 << 10;

// With the encoding that the file declares, unless the user or a byte-order mark names one. Editors
// change an encoding and leave the declaration, so one that says UTF is left to detection.
ReadOptions with_declared_encoding(Input& input, ReadOptions options) {
  std::string_view start = input.peek(200);
  if (!options.encoding.empty() || !start.starts_with("<?xml")) return options;
  start = start.substr(0, start.find("?>"));
  const size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == std::string_view::npos) return options;
  start.remove_prefix(quote + 1);
  const std::string name = lowercase(start.substr(0, start.find_first_of("\"'")));
  const std::string_view sample = input.peek(kBlockBytes);
  const std::string_view lines = sample.substr(0, sample.rfind('>'));
  const bool has_become_utf8 =
      std::ranges::any_of(lines, [](char c) { return (c & 0x80) != 0; }) && is_utf8(lines);
  if (!name.starts_with("utf") && !name.ends_with("ascii") && !has_become_utf8) {
    options.encoding = mended_utf8(name);
  }
  return options;
}

}  // namespace

XmlParser::Element::Element(const char* name, const char** attributes)
    : name_(name), attributes_(attributes) {
  name_.remove_prefix(name_.rfind(':') + 1);
}

std::optional<std::string_view> XmlParser::Element::attribute(std::string_view key) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (is_word(pair[0], key)) return pair[1];
  }
  return std::nullopt;
}

// An exception must not pass through Expat's C.
template <typename Step>
void XmlParser::guard(void* parser, Step step) {
  XmlParser& self = *static_cast<XmlParser*>(parser);
  if (self.fault_) return;
  try {
    step(self);
  } catch (...) {
    self.fault_ = std::current_exception();
    XML_StopParser(self.expat_, XML_FALSE);
  }
}

XmlParser::XmlParser(Input& input, const ReadOptions& options, Listener& listener)
    : options_(with_declared_encoding(input, options)),
      text_(input, options_),
      listener_(listener),
      expat_(XML_ParserCreate("UTF-8")) {
  if (expat_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(expat_, this);
  XML_SetStartElementHandler(expat_, [](void* parser, const char* name, const char** attributes) {
    guard(parser, [&](XmlParser& self) {
      if (++self.depth_ > kDeepestNesting) {
        refuse("elements are nested more than {} deep", kDeepestNesting);
      }
      self.listener_.begin({name, attributes});
    });
  });
  XML_SetEndElementHandler(expat_, [](void* parser, const char* /*name*/) {
    guard(parser, [](XmlParser& self) {
      --self.depth_;
      self.listener_.end();
    });
  });
  XML_SetCharacterDataHandler(expat_, [](void* parser, const char* text, int size) {
    guard(parser, [&](XmlParser& self) { self.listener_.text({text, static_cast<size_t>(size)}); });
  });
  XML_SetStartDoctypeDeclHandler(
      expat_, [](void* parser, const char*, const char*, const char*, int has_definitions) {
        guard(parser, [&](XmlParser&) {
          if (has_definitions != 0)
            refuse("a DOCTYPE that defines entities or the like is not read");
        });
      });
  XML_SetSkippedEntityHandler(expat_, [](void* parser, const char* name, int /*is_parameter*/) {
    guard(parser, [&](XmlParser&) { refuse("the entity &{}; is not known", shortened(name)); });
  });
}

XmlParser::~XmlParser() { XML_ParserFree(expat_); }

uint64_t XmlParser::line() const { return lines_above_ + XML_GetCurrentLineNumber(expat_); }

bool XmlParser::advance() {
  if (has_ended_) return false;
  if (bytes_fed_ == 0) {
    for (size_t titles = 0; titles < kMostTitleLines && text_.skip_space() > '<'; ++titles) {
      warn(text_.line(), "ignored a title above the XML");
      text_.skip_line();
    }
    if (text_.skip_space() != TextStream::kEnd) lines_above_ = text_.line() - 1;
  }
  block_.clear();
  while (block_.size() < kBlockBytes && !has_ended_) {
    const std::string_view more = text_.take_some();
    block_ += more;
    has_ended_ = more.empty();
  }
  bytes_fed_ += block_.size();
  const XML_Status status =
      XML_Parse(expat_, block_.data(), static_cast<int>(block_.size()), has_ended_ ? 1 : 0);
  if (fault_) std::rethrow_exception(fault_);
  if (status != XML_STATUS_OK) {
    const XML_Error error = XML_GetErrorCode(expat_);
    const bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    refuse("the XML is not well formed at column {}: {}", XML_GetCurrentColumnNumber(expat_) + 1,
           is_cut ? "the file ends early" : XML_ErrorString(error));
  }
  // Expat holds a tag or a comment whole until it ends.
  parsed_bytes_ = std::max<int64_t>(parsed_bytes_, XML_GetCurrentByteIndex(expat_));
  if (bytes_fed_ - parsed_bytes_ > kLongestValue) {
    refuse("a tag or comment is longer than {} MB", kLongestValue >> 20);
  }
  return true;
}

}  // namespace graphsieve
