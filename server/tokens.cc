#include "server/tokens.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include "graph/error.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

constexpr std::string_view kScheme = "bearer ";

// Digests have one length, so comparing them does not even tell a token's.
std::array<unsigned char, SHA256_DIGEST_LENGTH> digest_of(std::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data()) ==
      nullptr) {
    throw std::runtime_error("SHA-256 is not available");
  }
  return digest;
}

}  // namespace

void Tokens::add(std::string_view token, Right right) {
  const Known added{digest_of(token), right};
  for (const Known& known : known_) {
    if (known.digest == added.digest && known.right != right) {
      refuse("a token is in both --token-file and --read-token-file");
    }
  }
  known_.push_back(added);
}

void Tokens::require(Right needed, std::optional<std::string_view> authorization) const {
  if (empty()) return;
  if (!authorization || lowercase(authorization->substr(0, kScheme.size())) != kScheme) {
    throw Denial{
        false,
        "this server needs a token: give --token-file, or the metadata \"authorization: Bearer "
        "TOKEN\""};
  }
  const auto digest = digest_of(authorization->substr(kScheme.size()));
  std::array<unsigned, 2> matches_by_right{};
  for (const Known& known : known_) {
    matches_by_right[static_cast<size_t>(known.right)] +=
        CRYPTO_memcmp(known.digest.data(), digest.data(), digest.size()) == 0;
  }
  const auto [readers, writers] = matches_by_right;
  if (readers + writers == 0) throw Denial{false, "the token is not one of this server's"};
  if (needed == Right::write && writers == 0) {
    throw Denial{true, "the token is read-only, and this call changes data"};
  }
}

}  // namespace graphsieve
