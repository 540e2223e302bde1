#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/command.h"
#include "client/cli/table.h"
#include "graph/formats/properties.h"

namespace graphsieve {

enum class Output { table, jsonl, csv };

/// Declares --output.
class OutputFlag {
 public:
  void declare(Command& command);
  Output value() const;

 private:
  std::string name_ = "table";
};

std::string json_of(std::string_view text);
void append_json(std::string_view text, std::string& json);
std::string json_of(const Value& value);
/// As one object.
std::string json_of(const Attributes& attributes);
/// Quoted if it has to be. One that a spreadsheet would run as a formula gets an apostrophe first.
std::string csv_cell(std::string_view text);

/// Prints rows with the same columns as a table, as JSON Lines or as CSV. Give a row's cells in the
/// order of the columns, then end it. Nothing is printed until flush().
class Rows {
 public:
  Rows(Output output, std::vector<std::string> columns);

  Rows& text(std::string_view value);
  Rows& number(uint64_t value);
  Rows& real(double value);
  Rows& boolean(bool value);
  Rows& numbers(std::span<const uint32_t> values);
  /// A cell that is `json` in JSON Lines, and otherwise `plain`.
  Rows& composite(std::string_view json, std::string_view plain);
  /// An empty cell, which JSON Lines leaves out.
  Rows& skip();
  /// A further member of the row in JSON Lines. Tables and CSV have no column for it.
  Rows& extra(std::string_view key, std::string_view json);
  void end();

  void flush();
  /// Call last. Says so if a table has cut a cell to fit the terminal.
  void tell_of_cuts() const;

 private:
  void add(std::string_view cell, bool may_be_cut = false);

  Output output_;
  std::vector<std::string> columns_;
  std::vector<std::string> json_keys_;
  size_t column_ = 0;
  bool row_has_cell_ = false;
  std::string text_;
  /// A table's cells wait until flush() knows how wide they are.
  Table table_;
};

}  // namespace graphsieve
