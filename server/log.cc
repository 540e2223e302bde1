#include "server/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <algorithm>

namespace graphsieve {
namespace {

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger silent("graphsieve", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    silent.set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %^%l%$ %v", spdlog::pattern_time_type::utc);
    silent.set_level(spdlog::level::off);
    return silent;
  }();
  return instance;
}

// Messages quote what clients sent, which must not start a line of its own.
void log(spdlog::level::level_enum level, std::string_view message) {
  if (!logger().should_log(level)) return;
  std::string line(message);
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, '?');
  logger().log(level, line);
}

}  // namespace

void start_logging(std::string_view level) {
  logger().set_level(spdlog::level::from_str(std::string(level)));
}

void log_info(std::string_view message) { log(spdlog::level::info, message); }
void log_warning(std::string_view message) { log(spdlog::level::warn, message); }
void log_error(std::string_view message) { log(spdlog::level::err, message); }

}  // namespace graphsieve
