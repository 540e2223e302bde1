#pragma once

#include <string_view>

namespace graphsieve {

/// Sends the log to standard error from `level` up: "debug", "info", "warning", "error" or "off".
/// Until this is called, nothing is logged.
void start_logging(std::string_view level);

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

}  // namespace graphsieve
