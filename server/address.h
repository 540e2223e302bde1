#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace graphsieve {

struct HostAndPort {
  /// Without the brackets of an IPv6 address.
  std::string host;
  std::string port;
};

/// Nothing unless `address` ends in a colon and a port.
std::optional<HostAndPort> split_address(std::string_view address);

bool is_unix_socket(std::string_view address);

/// Whether only this machine can reach `address`. In doubt, it is not.
bool is_local(std::string_view address);

}  // namespace graphsieve
