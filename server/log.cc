#include "server/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "graph/printable.h"

namespace graphsieve {
namespace {

LogFormat log_format = LogFormat::text;

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger silent("graphsieve", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    silent.set_level(spdlog::level::off);
    return silent;
  }();
  return instance;
}

spdlog::level::level_enum spdlog_level(LogLevel level) {
  return level == LogLevel::info      ? spdlog::level::info
         : level == LogLevel::warning ? spdlog::level::warn
                                      : spdlog::level::err;
}

std::string quoted_for_json(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string shown(const std::string& text) {
  const bool is_one_word = std::ranges::all_of(text, [](char c) { return c > ' ' && c != '"'; });
  return log_format == LogFormat::text && is_one_word ? text : quoted_for_json(text);
}
std::string shown(double number) { return fmt::format("{:.2f}", number); }
std::string shown(uint64_t number) { return fmt::to_string(number); }
std::string shown(bool truth) { return fmt::to_string(truth); }

}  // namespace

void start_logging(std::string_view level, LogFormat format) {
  log_format = format;
  logger().set_pattern(format == LogFormat::json
                           ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                           : "%Y-%m-%dT%H:%M:%S.%eZ %^%l%$ %v",
                       spdlog::pattern_time_type::utc);
  logger().set_level(spdlog::level::from_str(std::string(level)));
}

bool is_logged(LogLevel level) { return logger().should_log(spdlog_level(level)); }

void write_log(LogLevel level, std::string_view message, std::span<const LogField> fields) {
  if (!is_logged(level)) return;
  const bool is_json = log_format == LogFormat::json;
  std::string line = is_json ? "\"message\":" + quoted_for_json(message) : std::string(message);
  for (const LogField& field : fields) {
    const std::string value = std::visit([](const auto& held) { return shown(held); }, field.value);
    line += is_json ? fmt::format(",\"{}\":{}", field.key, value)
                    : fmt::format(" {}={}", field.key, value);
  }
  // Lines quote what clients sent, which must not start a line of its own.
  logger().log(spdlog_level(level), is_json ? line : printable(line));
}

}  // namespace graphsieve
