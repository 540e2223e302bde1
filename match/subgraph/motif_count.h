#pragma once

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// Whether the task is to count, without a limit, a *motif*: a clique or a connected pattern of
/// three or four vertices, with all its vertices alike and all its edges alike and undirected.
bool counts_a_motif(const MatchTask& task);

/// Counts for such a task without visiting its mappings. If interrupted, it tallies the cliques so
/// far, but nothing of another motif, whose formula is no sum of parts. Returns false if the
/// meaning is induced and the graph has edges that the motif's do not match: the formulas have no
/// such term.
bool count_motif(const MatchTask& task, const SimpleGraph& graph, Tally& tally,
                 Interrupt& interrupt);

}  // namespace graphsieve
