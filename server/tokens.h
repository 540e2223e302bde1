#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace graphsieve {

/// What a token allows, or a call needs. Writing includes reading.
enum class Right : uint8_t { read, write };

/// Thrown at a call whose token does not allow it.
struct Denial {
  bool is_token_known;
  const char* reason;
};

/// The bearer tokens that a server accepts. It keeps only their digests.
class Tokens {
 public:
  void add(std::string_view token, Right right);
  bool empty() const { return known_.empty(); }

  /// Throws Denial unless the value of a call's `authorization` metadata allows `needed`. With no
  /// tokens, everything is allowed. The time it takes says nothing about the tokens.
  void require(Right needed, std::optional<std::string_view> authorization) const;

 private:
  struct Known {
    std::array<unsigned char, 32> digest;
    Right right;
  };

  std::vector<Known> known_;
};

}  // namespace graphsieve
