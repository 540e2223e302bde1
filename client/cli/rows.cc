#include "client/cli/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/cli/console.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

std::string dumped(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

void OutputFlag::declare(Command& command) {
  command.choice("--output", name_, {"table", "jsonl", "csv"}, "How to print (default: table)");
}

Output OutputFlag::value() const {
  return name_ == "jsonl" ? Output::jsonl : name_ == "csv" ? Output::csv : Output::table;
}

std::string json_of(std::string_view text) {
  const bool is_plain = std::ranges::all_of(
      text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
  return is_plain ? std::string(1, '"').append(text).append(1, '"') : dumped(text);
}

std::string json_of(const Value& value) {
  return std::visit([](const auto& held) { return dumped(held); }, value);
}

std::string json_of(const Attributes& attributes) {
  std::string json;
  for (const Attribute& attribute : attributes) {
    json += fmt::format("{}{}:{}", json.empty() ? "" : ",", dumped(attribute.key),
                        json_of(attribute.value));
  }
  return '{' + json + '}';
}

std::string csv_cell(std::string_view text) {
  const bool is_formula =
      !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos &&
      text.find_first_not_of("0123456789.", text[0] == '-' ? 1 : 0) != std::string_view::npos;
  return quoted_if_needed((is_formula ? "'" : "") + std::string(text), ',');
}

Rows::Rows(Output output, std::vector<std::string> columns)
    : output_(output), columns_(std::move(columns)) {
  for (const std::string& column : columns_) json_keys_.push_back(dumped(column) + ':');
  if (output_ != Output::csv) return;
  for (const std::string& column : columns_) text(column);
  end();
}

void Rows::add(std::string_view cell) {
  if (output_ == Output::table) {
    cells_.emplace_back(cell);
  } else if (output_ == Output::csv) {
    text_.append(column_ == 0 ? "" : ",").append(cell);
  } else if (!cell.empty()) {
    text_.append(1, row_has_cell_ ? ',' : '{').append(json_keys_[column_]).append(cell);
    row_has_cell_ = true;
  }
  ++column_;
}

Rows& Rows::text(std::string_view value) {
  add(output_ == Output::jsonl ? json_of(value)
      : output_ == Output::csv ? csv_cell(value)
                               : printable(value));
  return *this;
}

Rows& Rows::number(uint64_t value) {
  const fmt::format_int digits(value);
  add({digits.data(), digits.size()});
  return *this;
}

Rows& Rows::real(double value) {
  add(output_ == Output::table ? fmt::format("{:.3f}", value) : fmt::to_string(value));
  return *this;
}

Rows& Rows::boolean(bool value) {
  add(value ? "true" : "false");
  return *this;
}

Rows& Rows::numbers(std::span<const uint32_t> values) {
  const bool is_json = output_ == Output::jsonl;
  std::string cell = is_json ? "[" : "";
  for (size_t i = 0; i < values.size(); ++i) {
    if (i != 0) cell += is_json ? ',' : ' ';
    const fmt::format_int digits(values[i]);
    cell.append(digits.data(), digits.size());
  }
  if (is_json) cell += ']';
  add(cell);
  return *this;
}

Rows& Rows::composite(std::string_view json, std::string_view plain) {
  if (output_ != Output::jsonl) return text(plain);
  add(json);
  return *this;
}

Rows& Rows::skip() {
  add("");
  return *this;
}

Rows& Rows::extra(std::string_view key, std::string_view json) {
  if (output_ == Output::jsonl) text_ += fmt::format(",{}:{}", json_of(key), json);
  return *this;
}

void Rows::end() {
  while (column_ < columns_.size()) skip();
  if (output_ != Output::table) text_ += output_ == Output::jsonl ? "}\n" : "\n";
  column_ = 0;
  row_has_cell_ = false;
}

// Columns only ever widen, so a long answer stays in line without being held back.
void Rows::lay_out_table() {
  const size_t count = columns_.size();
  if (widths_.empty()) cells_.insert(cells_.begin(), columns_.begin(), columns_.end());
  widths_.resize(count);
  for (size_t i = 0; i < cells_.size(); ++i) {
    widths_[i % count] = std::max(widths_[i % count], width_of(cells_[i]));
  }
  for (size_t i = 0; i < cells_.size(); ++i) {
    text_.append(cells_[i]).append(widths_[i % count] + 2 - width_of(cells_[i]), ' ');
    if ((i + 1) % count != 0) continue;
    text_.erase(text_.find_last_not_of(' ') + 1).push_back('\n');
  }
  cells_.clear();
}

void Rows::flush() {
  if (!cells_.empty()) lay_out_table();
  print(text_);
  text_.clear();
}

}  // namespace graphsieve
