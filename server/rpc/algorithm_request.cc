#include "server/rpc/algorithm_request.h"

#include <google/protobuf/unknown_field_set.h>

#include <cmath>

#include "graph/error.h"

namespace graphsieve {
namespace {

// Zero leaves the default.
void set_within(uint32_t& setting, uint64_t value, uint32_t most, std::string_view what) {
  if (value > most) refuse("{} can be at most {}, not {}", what, most, value);
  if (value != 0) setting = static_cast<uint32_t>(value);
}

UllmannPlusOptions options_from(const v1::Algorithm::UllmannPlus& message) {
  if (!v1::Algorithm::UllmannPlus::Order_IsValid(message.order())) {
    refuse("this server does not have order {} of ullmann-plus", static_cast<int>(message.order()));
  }
  // The two enums are in the same order.
  return {static_cast<UllmannPlusOptions::Order>(message.order()), message.refine_once()};
}

Vf2UctOptions options_from(const v1::Algorithm::Vf2Uct& message) {
  Vf2UctOptions options{.smoothing = message.smoothing(), .seed = message.seed()};
  if (message.has_exploration()) options.exploration = message.exploration();
  if (!std::isfinite(options.exploration) || options.exploration < 0) {
    refuse("the exploration of vf2-uct must be a number from 0 up, not {}", options.exploration);
  }
  set_within(options.tree_nodes, message.tree_nodes(), Vf2UctOptions::kMostTreeNodes,
             "the tree nodes of vf2-uct");
  return options;
}

BoundedExpansionOptions options_from(const v1::Algorithm::BoundedExpansion& message) {
  BoundedExpansionOptions options;
  set_within(options.max_colours, message.max_colours(), BoundedExpansionOptions::kMostColours,
             "the colours of bounded-expansion");
  return options;
}

}  // namespace

Algorithm algorithm_from(const v1::Algorithm& message) {
  if (!v1::Algorithm::GetReflection()->GetUnknownFields(message).empty()) {
    refuse("this server does not have the algorithm asked for");
  }
  switch (message.choice_case()) {
    case v1::Algorithm::kUllmann:
      return {UllmannOptions{}};
    case v1::Algorithm::kUllmannPlus:
      return {options_from(message.ullmann_plus())};
    case v1::Algorithm::kVf2:
      return {Vf2Options{}};
    case v1::Algorithm::kVf2Plus:
      return {Vf2PlusOptions{}};
    case v1::Algorithm::kSubsea:
      return {SubseaOptions{message.subsea().look_ahead(), message.subsea().seed()}};
    case v1::Algorithm::kVf2Uct:
      return {options_from(message.vf2_uct())};
    case v1::Algorithm::kBoundedExpansion:
      return {options_from(message.bounded_expansion())};
    case v1::Algorithm::kAutomatic:
    case v1::Algorithm::CHOICE_NOT_SET:
      break;
  }
  return {};
}

}  // namespace graphsieve
