#include "match/common/solver.h"

#include <algorithm>

#include "graph/error.h"

namespace graphsieve {
namespace {

// Most pairs of molecules end within this many, and need no heuristic.
constexpr uint64_t kQuickNodes = 4'000;
constexpr uint64_t kTabuWorkPerNode = 32;
constexpr uint64_t kMostCliqueCandidates = 8192;

// Measured: once labels rule out this share of all pairs, colouring repays its cost.
bool suits_clique(const KindPair& pair) {
  return 3 * pair.like_pairs <= uint64_t{pair.sides[0].size()} * pair.sides[1].size();
}

}  // namespace

void check_common_options(const CommonMeaning& meaning, CommonAlgorithm algorithm) {
  if (meaning.measure == Measure::edges && algorithm != CommonAlgorithm::automatic) {
    refuse("{} finds induced subgraphs only; use it with --maximize vertices", name_of(algorithm));
  }
  if (meaning.measure == Measure::vertices && meaning.complete_rings) {
    refuse("complete rings are counted in bonds; use them with --maximize edges");
  }
}

void check_common_size(const LabelledGraph& graph, Measure measure, std::string_view name) {
  if (fits_common_search(graph, measure)) return;
  const bool by_vertices = graph.vertex_count() > kMostCommonElements;
  refuse("{} has {} {}, but a common subgraph search takes at most {}", name,
         by_vertices ? graph.vertex_count() : graph.edges.size(),
         by_vertices ? "vertices" : "edges", kMostCommonElements);
}

CommonSolver::CommonSolver(const LabelledQuery& query, const CommonMeaning& meaning,
                           CommonAlgorithm algorithm, Interrupt& interrupt)
    : query_(query), meaning_(meaning), algorithm_(algorithm), interrupt_(interrupt) {
  check_common_options(meaning, algorithm);
  check_common_size(query.graph(), meaning.measure, "the query");
}

void CommonSolver::load(const LabelledGraph& graph, Incumbent& incumbent) {
  check_common_size(graph, meaning_.measure, "the graph");
  if (meaning_.measure == Measure::vertices) {
    vertex_engine_.reset();
    incumbent.lower_ceiling(pair_.emplace(query_, graph, interrupt_).bound);
    return;
  }
  const auto most =
      static_cast<uint32_t>(std::max(query_.graph().edges.size(), graph.edges.size()));
  std::unique_ptr<EdgeEngine>& engine = edge_engines_[most <= 64 ? 0 : most <= 128 ? 1 : 2];
  if (!engine) engine = make_edge_search(query_, meaning_, most);
  edge_engine_ = engine.get();
  incumbent.lower_ceiling(engine->load(graph));
}

CommonEngine& CommonSolver::engine() {
  if (meaning_.measure == Measure::edges) return *edge_engine_;
  if (vertex_engine_) return *vertex_engine_;
  const bool wants_clique = algorithm_ == CommonAlgorithm::clique ||
                            (algorithm_ == CommonAlgorithm::automatic && suits_clique(*pair_));
  if (algorithm_ == CommonAlgorithm::ilyashenko) {
    vertex_engine_ = make_ilyashenko_search(*pair_, meaning_.connected, interrupt_);
  } else if (wants_clique && !meaning_.connected && pair_->like_pairs <= kMostCliqueCandidates) {
    vertex_engine_ = make_clique_search(*pair_, interrupt_);
  } else {
    vertex_engine_ = make_partition_search(*pair_, meaning_.connected, interrupt_);
  }
  return *vertex_engine_;
}

uint64_t CommonSolver::walk(Incumbent& incumbent, uint64_t nodes, uint32_t goal) {
  if (incumbent.is_settled()) return nodes;
  Lane lane(incumbent, {nodes, goal}, interrupt_);
  engine().search(lane);
  if (lane.has_run_out()) return 0;
  incumbent.settle(goal);
  return nodes - lane.nodes();
}

void CommonSolver::solve(Incumbent& incumbent, uint64_t nodes) {
  if (algorithm_ == CommonAlgorithm::automatic && nodes > kQuickNodes) {
    walk(incumbent, kQuickNodes);
    if (incumbent.is_settled()) return;
    if (pair_ && !meaning_.connected) {
      const uint64_t work_per_move = 256 + pair_->sides[0].size() * pair_->sides[1].size();
      Lane lane(incumbent, {}, interrupt_);
      run_tabu_search(*pair_, nodes * kTabuWorkPerNode / work_per_move, lane);
    }
    // Asking for the bound itself prunes hardest. That finds a large subgraph quickly, and each
    // failure lowers the bound.
    for (uint64_t left = nodes /= 2; left != 0 && !incumbent.is_settled();) {
      left = walk(incumbent, left, incumbent.state().ceiling);
    }
  }
  walk(incumbent, nodes);
}

void CommonSolver::join(Incumbent& incumbent, bool is_shared) {
  Lane lane(incumbent, {.is_shared = is_shared}, interrupt_);
  engine().search(lane);
}

CommonSubgraph finished(CommonSubgraph found, const LabelledQuery& query,
                        const LabelledGraph& graph, Measure measure) {
  const LabelledGraph& own = query.graph();
  std::ranges::sort(found.pairs);
  std::ranges::sort(found.edges);
  if (measure == Measure::vertices) {
    std::vector<bool> is_mapped(own.vertex_count());
    for (const VertexPair pair : found.pairs) is_mapped[pair.query] = true;
    for (uint32_t edge = 0; edge < own.edges.size(); ++edge) {
      if (is_mapped[own.edges[edge].source] && is_mapped[own.edges[edge].target]) {
        found.edges.push_back(edge);
      }
    }
    return found;
  }
  if (!found.pairs.empty()) return found;
  std::vector<uint32_t> bearers(query.label_count(), kNone);
  for (uint32_t vertex = own.vertex_count(); vertex-- > 0;) {
    bearers[own.vertex_labels[vertex]] = vertex;
  }
  for (uint32_t image = 0; image < graph.vertex_count() && found.pairs.empty(); ++image) {
    const uint32_t vertex = bearers[graph.vertex_labels[image]];
    if (vertex != kNone) found.pairs.push_back({vertex, image});
  }
  return found;
}

CommonSubgraph maximum_common_subgraph(const LabelledQuery& query, const LabelledGraph& graph,
                                       const CommonMeaning& meaning, CommonAlgorithm algorithm,
                                       Incumbent& incumbent, Interrupt& interrupt) {
  CommonSolver solver(query, meaning, algorithm, interrupt);
  solver.load(graph, incumbent);
  solver.solve(incumbent, CommonSolver::kOpeningNodes);
  if (!incumbent.is_settled()) solver.join(incumbent, false);
  incumbent.settle();
  return finished(incumbent.best(), query, graph, meaning.measure);
}

}  // namespace graphsieve
