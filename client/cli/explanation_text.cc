#include "client/cli/explanation_text.h"

#include <fmt/format.h>

#include <utility>

#include "client/cli/console.h"
#include "client/cli/rows.h"

namespace graphsieve {
namespace {

constexpr int kLongestOrder = 16;

std::string order_of(const v1::Explanation::Strategy& strategy,
                     std::span<const std::string> variables) {
  std::string text;
  for (int step = 0; step < strategy.order_size(); ++step) {
    if (step == kLongestOrder) return text + " ...";
    const uint32_t vertex = strategy.order(step);
    text += step == 0 ? "  in the order " : " ";
    text += vertex < variables.size() ? variables[vertex] : std::to_string(vertex);
  }
  return text;
}

// Each part's heading stands on its first line alone.
void tell_line(const char*& heading, std::string_view name, std::string_view figure,
               std::string_view remark) {
  tell(fmt::format("  {:8}{:13}{:>16}{}", std::exchange(heading, ""), name, figure, remark));
}

std::string share(double part, double whole) {
  return whole == 0 ? "" : fmt::format("  {:5.1f}%", 100 * part / whole);
}

template <typename Items, typename Members>
std::string json_list(const Items& items, Members members_of) {
  std::string json;
  for (const auto& item : items) {
    json += fmt::format(R"({}{{"name":{},{}}})", json.empty() ? "" : ",",
                        json_of(std::string_view(item.name())), members_of(item));
  }
  return '[' + json + ']';
}

}  // namespace

void tell_explanation(const v1::Explanation& explanation, std::span<const std::string> variables) {
  const char* heading = "left by";
  for (const auto& filter : explanation.filters()) {
    tell_line(heading, filter.name(), counted(filter.graphs(), "graph"),
              share(filter.graphs(), explanation.filters(0).graphs()));
  }
  heading = "plan";
  for (const auto& strategy : explanation.strategies()) {
    tell_line(heading, strategy.name(), counted(strategy.graphs(), "graph"),
              order_of(strategy, variables));
  }
  tell(fmt::format("  {:8}{} on up to {}", heading, counted(explanation.segments(), "segment"),
                   counted(explanation.threads(), "thread")));
  heading = "time";
  double total_ms = 0;
  for (const auto& phase : explanation.phases()) total_ms += phase.ms();
  for (const auto& phase : explanation.phases()) {
    tell_line(heading, phase.name(), fmt::format("{:.3f} ms", phase.ms()),
              share(phase.ms(), total_ms));
  }
}

std::string json_of(const v1::Explanation& explanation) {
  return fmt::format(
      R"({{"filters":{},"strategies":{},"phases":{},"threads":{},"segments":{}}})",
      json_list(explanation.filters(),
                [](const auto& filter) { return fmt::format(R"("graphs":{})", filter.graphs()); }),
      json_list(explanation.strategies(),
                [](const auto& strategy) {
                  return fmt::format(R"("graphs":{},"order":[{}])", strategy.graphs(),
                                     fmt::join(strategy.order(), ","));
                }),
      json_list(explanation.phases(),
                [](const auto& phase) { return fmt::format(R"("ms":{:.3f})", phase.ms()); }),
      explanation.threads(), explanation.segments());
}

}  // namespace graphsieve
