#include "client/cli/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "client/cli/console.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

// JSON lets control characters past the first 32 stand, but a terminal would obey them.
std::string dumped(const nlohmann::json& value) {
  const std::string json = value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return printable(json) == json
             ? json
             : value.dump(-1, ' ', /*ensure_ascii=*/true, nlohmann::json::error_handler_t::replace);
}

// Spreadsheets pass over blanks, and some take the full-width signs too.
bool reads_as_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (text.starts_with('-')) {
    double number = 0;
    return text != "-" && (std::from_chars(text.begin(), text.end(), number).ptr != text.end() ||
                           !std::isfinite(number));
  }
  return std::ranges::any_of(std::array{"=", "+", "@", "＝", "＋", "－", "＠"},
                             [&](const char* sign) { return text.starts_with(sign); });
}

}  // namespace

void OutputFlag::declare(Command& command) {
  command.choice("--output", name_, {"table", "jsonl", "csv"}, "How to print (default: table)");
}

Output OutputFlag::value() const {
  return name_ == "jsonl" ? Output::jsonl : name_ == "csv" ? Output::csv : Output::table;
}

void append_json(std::string_view text, std::string& json) {
  const bool is_plain = std::ranges::all_of(
      text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
  if (!is_plain) {
    json += dumped(text);
    return;
  }
  json += '"';
  json += text;
  json += '"';
}

std::string json_of(std::string_view text) {
  std::string json;
  append_json(text, json);
  return json;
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
  return quoted_if_needed((reads_as_formula(text) ? "'" : "") + std::string(text), ',');
}

Rows::Rows(Output output, std::vector<std::string> columns)
    : output_(output), columns_(std::move(columns)), table_(columns_) {
  for (const std::string& column : columns_) json_keys_.push_back(dumped(column) + ':');
  if (output_ != Output::csv) return;
  for (const std::string& column : columns_) text(column);
  end();
}

void Rows::add(std::string_view cell, bool may_be_cut) {
  if (output_ == Output::table) {
    table_.add(cell, may_be_cut);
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
                               : printable(value),
      /*may_be_cut=*/true);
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
  add(cell, /*may_be_cut=*/true);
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
  if (output_ == Output::jsonl) text_.append(",").append(json_of(key)).append(":").append(json);
  return *this;
}

void Rows::end() {
  while (column_ < columns_.size()) skip();
  if (output_ != Output::table) text_ += output_ == Output::jsonl ? "}\n" : "\n";
  column_ = 0;
  row_has_cell_ = false;
}

void Rows::flush() {
  if (output_ == Output::table) return print(table_.take_lines());
  print_file(text_);
  text_.clear();
}

void Rows::tell_of_cuts() const {
  if (table_.has_cut())
    tell_hint("", "cells are cut to fit; a pipe or --output csv has them whole");
}

}  // namespace graphsieve
