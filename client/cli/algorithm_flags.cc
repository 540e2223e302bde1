#include "client/cli/algorithm_flags.h"

#include <fmt/format.h>

#include <algorithm>

namespace graphsieve {
namespace {

// In the order of the API's enum.
const std::vector<std::string> kOrders{"best-first", "degree", "breadth-first"};

}  // namespace

void AlgorithmFlags::declare(Command& command) {
  const std::vector<std::string> names{"auto",     "ullmann", "ullmann-plus", "vf2",
                                       "vf2-plus", "subsea",  "vf2-uct",      "bounded-expansion"};
  command.heading("Algorithm");
  command
      .choice("--algorithm", name_, names,
              fmt::format("{} (default: auto, the tuned path)", fmt::join(names, ", ")))
      .shown_as("NAME");
  const auto belongs = [&](const std::vector<std::string>& algorithms, const std::string& name,
                           const std::string& help, auto declare_flag) {
    const std::string whose = fmt::format("{}: {}", fmt::join(algorithms, ", "), help);
    settings_.push_back({name, declare_flag(name, whose), algorithms});
  };
  const auto flag = [&](bool& value) {
    return [&](const auto& name, const auto& help) { return command.flag(name, value, help); };
  };
  const auto count = [&](uint64_t& value, uint64_t least) {
    return [&, least](const auto& name, const auto& help) {
      return command.count(name, value, least, help);
    };
  };
  belongs({"ullmann-plus"}, "--order", "best-first (default), degree or breadth-first",
          [&](const auto& name, const auto& help) {
            return command.choice(name, order_, kOrders, help).shown_as("NAME");
          });
  belongs({"ullmann-plus"}, "--refine-once", "refine the first matrix only", flag(refine_once_));
  belongs({"subsea"}, "--look-ahead", "also apply VF2's look-ahead", flag(look_ahead_));
  belongs({"subsea", "vf2-uct"}, "--seed", "of its random choices (default: 0)", count(seed_, 0));
  belongs({"vf2-uct"}, "--exploration", "the constant c (default: 0.5)",
          [&](const auto& name, const auto& help) {
            return command.amount(name, exploration_, help, true).shown_as("C");
          });
  belongs({"vf2-uct"}, "--smoothing", "square the reward", flag(smoothing_));
  belongs({"vf2-uct"}, "--tree-nodes", "the most nodes kept (default: 262144)",
          count(tree_nodes_, 1));
  belongs({"bounded-expansion"}, "--max-colours", "refuse a graph that needs more (default: 256)",
          count(max_colours_, 1));
}

v1::Algorithm AlgorithmFlags::message() const {
  for (const Setting& setting : settings_) {
    if (setting.flag.is_given() && std::ranges::count(setting.algorithms, name_) == 0) {
      throw UsageError(fmt::format("{} needs --algorithm {}", setting.name,
                                   fmt::join(setting.algorithms, " or ")));
    }
  }
  v1::Algorithm algorithm;
  if (name_ == "ullmann") {
    algorithm.mutable_ullmann();
  } else if (name_ == "ullmann-plus") {
    auto& options = *algorithm.mutable_ullmann_plus();
    options.set_order(static_cast<v1::Algorithm::UllmannPlus::Order>(
        std::ranges::find(kOrders, order_) - kOrders.begin()));
    options.set_refine_once(refine_once_);
  } else if (name_ == "vf2") {
    algorithm.mutable_vf2();
  } else if (name_ == "vf2-plus") {
    algorithm.mutable_vf2_plus();
  } else if (name_ == "subsea") {
    algorithm.mutable_subsea()->set_look_ahead(look_ahead_);
    algorithm.mutable_subsea()->set_seed(seed_);
  } else if (name_ == "vf2-uct") {
    auto& options = *algorithm.mutable_vf2_uct();
    if (exploration_ >= 0) options.set_exploration(exploration_);
    options.set_smoothing(smoothing_);
    options.set_seed(seed_);
    options.set_tree_nodes(tree_nodes_);
  } else if (name_ == "bounded-expansion") {
    algorithm.mutable_bounded_expansion()->set_max_colours(max_colours_);
  } else {
    algorithm.mutable_automatic();
  }
  return algorithm;
}

}  // namespace graphsieve
