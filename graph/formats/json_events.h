#pragma once

#include <optional>
#include <string>

#include "graph/formats/text_stream.h"
#include "graph/tag.h"

namespace graphsieve {

/// Hears the parts of a JSON value in order. Its calls may throw.
class JsonListener {
 public:
  virtual ~JsonListener() = default;
  virtual void begin(bool is_array) = 0;
  virtual void end() = 0;
  virtual void key(std::string& key) = 0;
  /// Unset for null.
  virtual void value(std::optional<Value> value) = 0;
};

/// Parses the object or array that `text` is at, and with `is_one_line`, never reads beyond the
/// line. Refuses what is not JSON, but takes comments, a comma after a last item, and Python's NaN
/// and Infinity. Those two come as an object like {"real":"NaN"}, which is how JSON can hold them.
void parse_json(TextStream& text, bool is_one_line, JsonListener& listener);

/// As JSON text.
std::string json_text(std::string_view text);
std::string json_value(const Value& value);

}  // namespace graphsieve
