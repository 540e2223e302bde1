#pragma once

#include <optional>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// Whether the task is to count, without a limit, a *motif*: a clique or a connected pattern of
/// three or four vertices, with all its vertices alike and all its edges alike and undirected.
bool counts_a_motif(const MatchTask& task);

/// The count of such a task, without visiting its mappings. Nothing if the meaning is induced and
/// the graph has edges that the motif's do not match, for which the formulas have no term.
std::optional<Count> count_motif(const MatchTask& task, const SimpleGraph& graph,
                                 Interrupt& interrupt);

}  // namespace graphsieve
