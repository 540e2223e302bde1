#pragma once

#include <exception>
#include <optional>
#include <string>
#include <string_view>

#include "graph/formats/text_stream.h"

struct XML_ParserStruct;  // NOLINT(readability-identifier-naming)

namespace graphsieve {

/// Feeds a file to Expat, with limits on nesting and size. A document type may not define anything,
/// and nothing that it refers to is opened, so no entity expands or reaches a file or the network.
class XmlParser {
 public:
  class Element {
   public:
    Element(const char* name, const char** attributes);
    /// Without its prefix.
    std::string_view name() const { return name_; }
    /// `key` is in lower case, and matches any.
    std::optional<std::string_view> attribute(std::string_view key) const;

   private:
    std::string_view name_;
    const char** attributes_;
  };

  /// Its calls may throw.
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void begin(const Element& element) = 0;
    virtual void end() = 0;
    virtual void text(std::string_view text) = 0;
  };

  /// All must outlive it.
  XmlParser(Input& input, const ReadOptions& options, Listener& listener);
  ~XmlParser();
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  /// Parses a stretch. False at the end. Refuses what is not XML; line() then tells where.
  bool advance();
  uint64_t line() const;
  void warn(uint64_t line, std::string_view message) const { text_.warn(line, message); }

 private:
  template <typename Step>
  static void guard(void* parser, Step step);

  ReadOptions options_;
  TextStream text_;
  Listener& listener_;
  XML_ParserStruct* expat_;
  std::string block_;
  std::exception_ptr fault_;
  uint64_t lines_above_ = 0;
  uint64_t bytes_fed_ = 0;
  uint64_t parsed_bytes_ = 0;
  size_t depth_ = 0;
  bool has_ended_ = false;
};

}  // namespace graphsieve
