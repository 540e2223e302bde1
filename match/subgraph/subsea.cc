// Subsea (Lipets, Vanetik and Gudes), as given by Ramovš, "Problem izomorfnega podgrafa" (2013),
// chapters 5 and 7.
//
// Halve the graph along a small cut. From each cut edge, follow a traverse history for each arc of
// the pattern, which finds every match that uses the edge; then blacken the edge, so that no later
// match uses it. Recurse into the halves while they can hold the pattern. There is a history for
// each arc, less those that an automorphism takes to an earlier one, so the space is quadratic in
// the pattern.
//
// Departures, beyond that in traverse_history.cc:
// - The text finds subgraphs, and we report mappings. A history keeps an automorphism for each arc
//   that it stands for, and a match is reported through each.
// - The text needs a connected pattern. Here its largest piece leads, and each history goes on
//   through the other pieces, which may lie anywhere and use black edges. A pattern with no edge
//   has one history and needs no bisection.
// - Edges are blackened for every meaning; unless it is induced, that is the same as removal.
// - An edge is blackened after all histories have run from it, where algorithm 5.4 indents that
//   step into their loop.
// - The optional look-ahead is the one that chapter 7 proposes.

#include <algorithm>
#include <array>
#include <numeric>

#include "graph/error.h"
#include "match/subgraph/algorithm.h"
#include "match/subgraph/bisection.h"
#include "match/subgraph/terminal_sets.h"
#include "match/subgraph/traverse_history.h"

namespace graphsieve {
namespace {

// Of the pattern's arcs times its vertices and edges: about 200 MB of histories.
constexpr uint64_t kMostHistoryEntries = uint64_t{1} << 23;

struct History {
  Plan plan;
  // Only with the look-ahead.
  std::vector<Outlook> outlooks;
  // For each arc that it stands for, by step: the pattern vertex that takes the step's image.
  std::vector<std::vector<uint32_t>> readings;
};

std::vector<uint32_t> largest_piece(const SimpleGraph& shape) {
  std::vector<uint32_t> largest;
  std::vector<bool> is_seen(shape.vertex_count());
  for (uint32_t start = 0; start < shape.vertex_count(); ++start) {
    if (is_seen[start]) continue;
    is_seen[start] = true;
    std::vector<uint32_t> piece{start};
    for (size_t done = 0; done < piece.size(); ++done) {
      for (const uint32_t next : shape.neighbours(piece[done])) {
        if (!is_seen[next]) piece.push_back(next);
        is_seen[next] = true;
      }
    }
    if (piece.size() > largest.size()) largest = std::move(piece);
  }
  return largest;
}

class Subsea final : public InstanceMatcher {
 public:
  Subsea(const SubseaOptions& options, const MatchTask& task, Interrupt& interrupt)
      : InstanceMatcher(task, interrupt),
        options_(options),
        images_(task.pattern.shape.vertex_count()),
        mapping_(images_.size()) {
    const SimpleGraph& pattern = instance_.pattern();
    if (uint64_t{pattern.arc_count()} * (pattern.vertex_count() + pattern.arc_count() / 2) >
        kMostHistoryEntries) {
      refuse(
          "subsea keeps a traverse history for each edge, and a pattern of {} edges is too "
          "large for that; use --algorithm auto",
          pattern.arc_count() / 2);
    }
    const std::vector<uint32_t> lead = largest_piece(pattern);
    lead_size_ = lead.size();
    if (lead_size_ == 1) add_history({});
    for (const uint32_t from : lead) {
      for (const uint32_t to : pattern.neighbours(from)) {
        const std::array arc{from, to};
        const auto stands_for_arc = [&](History& history) { return adopt(history, arc); };
        if (std::none_of(histories_.begin(), histories_.end(), stands_for_arc)) add_history(arc);
      }
    }
  }

  Figures figures() const override { return {{"histories", histories_.size()}}; }

 private:
  void add_history(std::span<const uint32_t> start) {
    std::vector<uint32_t> order =
        traverse_history(instance_.pattern(), start, instance_.interrupt());
    History& history = histories_.emplace_back();
    history.plan = instance_.plan(order);
    if (options_.look_ahead) history.outlooks = outlooks_of(history.plan, instance_);
    history.readings.push_back(std::move(order));
  }

  // Follows the history through the pattern itself, from `arc`. A match is an automorphism.
  bool adopt(History& history, std::array<uint32_t, 2> arc) const {
    const SimpleGraph& pattern = instance_.pattern();
    const auto fits = [&](uint32_t step, uint32_t image) {
      const uint32_t vertex = history.plan.steps[step].vertex;
      return (step >= arc.size() || image == arc[step]) && (step < lead_size_ || image == vertex) &&
             pattern.vertex_kinds[image] == pattern.vertex_kinds[vertex] &&
             pattern.degree(image) == pattern.degree(vertex);
    };
    instance_.interrupt().tick(4);
    if (!fits(0, arc[0]) || !fits(1, arc[1])) return false;
    return SelfMappingSearch(pattern, history.plan, instance_.interrupt())
        .exists(
            fits,
            [](const Plan::Link& link, uint32_t, uint32_t, uint32_t kind) {
              return kind == link.kind;
            },
            [&](Mapping by_step) {
              history.readings.emplace_back(by_step.begin(), by_step.end());
              return true;
            });
  }

  void search() override {
    const OrientedGraph& graph = instance_.graph();
    is_black_.assign(graph.arc_count(), false);
    is_used_.assign(graph.vertex_count(), 0);
    if (options_.look_ahead) sets_.reset(graph);
    if (lead_size_ == 1) {
      search_visit(histories_[0], 0);
      return;
    }
    std::vector<uint32_t> vertices(graph.vertex_count());
    std::iota(vertices.begin(), vertices.end(), 0);
    Bisection bisection(graph, options_.seed, instance_.interrupt());
    sub_iso(vertices, bisection);
  }

  // Every edge that leaves `part` is black already.
  bool sub_iso(std::span<uint32_t> part, Bisection& bisection) {
    if (part.size() < lead_size_) return true;
    bisection.halve(part);
    const auto first_half = part.first((part.size() + 1) / 2);
    const SimpleGraph& graph = instance_.graph();
    for (const uint32_t from : first_half) {
      instance_.interrupt().tick(1 + graph.degree(from));
      for (const uint32_t to : graph.neighbours(from)) {
        if (!bisection.is_in_second_half(to)) continue;
        if (!search_from_edge(from, to)) return false;
        is_black_[arc_between(from, to)] = true;
        is_black_[arc_between(to, from)] = true;
      }
    }
    return sub_iso(first_half, bisection) && sub_iso(part.subspan(first_half.size()), bisection);
  }

  bool search_from_edge(uint32_t from, uint32_t to) {
    for (const History& history : histories_) {
      if (!try_image(history, 0, from)) continue;
      if (try_image(history, 1, to)) {
        instance_.count_nodes(2);
        if (!search_visit(history, 2)) return false;
        release(1);
      }
      release(0);
    }
    return true;
  }

  bool search_visit(const History& history, uint32_t first_step) {
    const SimpleGraph& graph = instance_.graph();
    const auto extend = [&](uint32_t step, uint32_t& cursor) {
      const auto links = history.plan.links_of(step);
      if (links.empty()) {
        while (cursor < graph.vertex_count()) {
          if (try_image(history, step, cursor++)) return true;
        }
        return false;
      }
      // The candidates are common neighbours, so the shortest list holds them all.
      const Plan::Link shortest = *std::ranges::min_element(
          links, {}, [&](const Plan::Link& link) { return graph.degree(images_[link.step]); });
      const auto nearby = graph.neighbours(images_[shortest.step]);
      while (cursor < nearby.size()) {
        if (try_image(history, step, nearby[cursor++])) return true;
      }
      return false;
    };
    return instance_.depth_first(
        first_step, extend, [&](uint32_t step) { release(step); }, [&] { return report(history); });
  }

  // Maps the step to `image` if that keeps the match whole so far.
  bool try_image(const History& history, uint32_t step, uint32_t image) {
    const SimpleGraph& graph = instance_.graph();
    const auto links = history.plan.links_of(step);
    instance_.interrupt().tick(2 + 4 * links.size());
    if (is_used_[image] != 0 || !instance_.vertex_fits(history.plan.steps[step].vertex, image)) {
      return false;
    }
    for (const Plan::Link& link : links) {
      const uint32_t arc = arc_between(images_[link.step], image);
      if (arc == kNone || (step < lead_size_ && is_black_[arc]) ||
          !instance_.arc_fits(link.kind, graph.arc_kinds[arc])) {
        return false;
      }
    }
    if (instance_.is_induced() && used_neighbours(image) != links.size()) return false;
    if (options_.look_ahead) {
      if (!history.outlooks[step].is_met_by(sets_, image, instance_)) return false;
      sets_.add(image);
    }
    images_[step] = image;
    is_used_[image] = 1;
    return true;
  }

  void release(uint32_t step) {
    is_used_[images_[step]] = 0;
    if (options_.look_ahead) sets_.remove(images_[step]);
  }

  bool report(const History& history) {
    for (const std::vector<uint32_t>& reading : history.readings) {
      for (size_t step = 0; step < images_.size(); ++step) mapping_[reading[step]] = images_[step];
      if (!instance_.take(mapping_)) return false;
    }
    return true;
  }

  size_t used_neighbours(uint32_t vertex) const {
    instance_.interrupt().tick(instance_.graph().degree(vertex));
    size_t used = 0;
    for (const uint32_t next : instance_.graph().neighbours(vertex)) used += is_used_[next];
    return used;
  }

  uint32_t arc_between(uint32_t from, uint32_t to) const {
    const auto row = instance_.graph().neighbours(from);
    const auto found = std::ranges::lower_bound(row, to);
    if (found == row.end() || *found != to) return kNone;
    return instance_.graph().offsets[from] + (found - row.begin());
  }

  SubseaOptions options_;
  // The first steps of every history are those of the leading piece.
  size_t lead_size_ = 0;
  std::vector<History> histories_;
  std::vector<bool> is_black_;
  std::vector<uint8_t> is_used_;
  TerminalSets sets_;
  std::vector<uint32_t> images_;
  std::vector<uint32_t> mapping_;
};

}  // namespace

std::unique_ptr<Matcher> matcher_for(const SubseaOptions& options, const MatchTask& task,
                                     Interrupt& interrupt) {
  return std::make_unique<Subsea>(options, task, interrupt);
}

}  // namespace graphsieve
