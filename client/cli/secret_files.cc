#include "client/cli/secret_files.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

#include "graph/error.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

constexpr size_t kMostSecretBytes = 4 << 20;
constexpr size_t kShortestToken = 16;
// gRPC takes 8 KB of metadata in all.
constexpr size_t kLongestToken = 4096;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

}  // namespace

std::string read_secret(std::string_view flag, const std::string& path) {
  if (path.empty()) return {};
  std::ifstream file(path, std::ios::binary);
  std::string text(kMostSecretBytes + 1, '\0');
  file.read(text.data(), std::ssize(text));
  if (!file && !file.eof()) {
    refuse("{}: cannot read {}: {}", flag, path, std::generic_category().message(errno));
  }
  text.resize(file.gcount());
  if (text.size() > kMostSecretBytes)
    refuse("{}: {} has over {} bytes", flag, path, kMostSecretBytes);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (text.empty()) refuse("{}: {} is empty", flag, path);
  text.shrink_to_fit();
  return text;
}

std::vector<std::string> read_tokens(std::string_view flag, const std::string& path) {
  std::string text = read_secret(flag, path);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::erase(text, '\r');
  std::istringstream lines(text);
  std::vector<std::string> tokens;
  size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::string_view token = trimmed(line);
    if (token.empty() || token.starts_with('#')) continue;
    if (!std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; })) {
      refuse("{}:{}: a token is printable ASCII without spaces, alone on its line", path, number);
    }
    if (token.size() < kShortestToken || token.size() > kLongestToken) {
      refuse("{}:{}: a token has {} to {} characters; `openssl rand -hex 32` makes one", path,
             number, kShortestToken, kLongestToken);
    }
    tokens.emplace_back(token);
  }
  if (tokens.empty() && !path.empty()) refuse("{}: there is no token in {}", flag, path);
  return tokens;
}

}  // namespace graphsieve
