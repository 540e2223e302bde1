#include "server/address.h"

#include <arpa/inet.h>
#include <netdb.h>

#include <memory>

#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

bool is_loopback(const addrinfo& entry) {
  if (entry.ai_family == AF_INET6) {
    return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(entry.ai_addr)->sin6_addr);
  }
  const in_addr_t host =
      ntohl(reinterpret_cast<const sockaddr_in*>(entry.ai_addr)->sin_addr.s_addr);
  return entry.ai_family == AF_INET && host >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

}  // namespace

std::optional<HostAndPort> split_address(std::string_view address) {
  const size_t colon = address.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::string_view host = address.substr(0, colon);
  const std::string_view port = address.substr(colon + 1);
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  } else if (host.find(':') != std::string_view::npos) {
    return std::nullopt;
  }
  if (host.empty() || parse_unsigned(port).value_or(UINT64_MAX) > UINT16_MAX) return std::nullopt;
  return HostAndPort{std::string(host), std::string(port)};
}

bool is_unix_socket(std::string_view address) {
  return address.starts_with("unix:") || address.starts_with("unix-abstract:");
}

bool is_local(std::string_view address) {
  if (is_unix_socket(address)) return true;
  const auto parts = split_address(address);
  addrinfo* found = nullptr;
  if (!parts || getaddrinfo(parts->host.c_str(), nullptr, nullptr, &found) != 0) return false;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> entries(found, freeaddrinfo);
  for (const addrinfo* entry = found; entry != nullptr; entry = entry->ai_next) {
    if (!is_loopback(*entry)) return false;
  }
  return true;
}

}  // namespace graphsieve
