#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace graphsieve {

enum class LogLevel : uint8_t { info, warning, error };
enum class LogFormat : uint8_t { text, json };

struct LogField {
  std::string_view key;
  std::variant<std::string, uint64_t, double, bool> value;
};

/// Sends the log to standard error from `level` up: "info", "warning", "error" or "off".
/// Until this is called, nothing is logged. Call it before any other thread logs.
void start_logging(std::string_view level, LogFormat format);

bool is_logged(LogLevel level);
/// One line, whatever the message and the fields hold.
void write_log(LogLevel level, std::string_view message, std::span<const LogField> fields = {});

inline void log_info(std::string_view message) { write_log(LogLevel::info, message); }
inline void log_warning(std::string_view message) { write_log(LogLevel::warning, message); }
inline void log_error(std::string_view message) { write_log(LogLevel::error, message); }

}  // namespace graphsieve
