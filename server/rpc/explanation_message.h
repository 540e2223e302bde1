#pragma once

#include "graphsieve/v1/match.pb.h"

namespace graphsieve {

struct CommonAnswer;
struct CommonQuery;
struct MatchQuery;
struct MatchSummary;
class SearchTarget;
class WorkerPool;

/// `summary` must have an explanation.
v1::Explanation explanation_message(const MatchSummary& summary, const MatchQuery& query,
                                    const SearchTarget& target, const WorkerPool& pool);

/// `parse_ms` went on reading the query, and `report_ms` on writing out the hits.
v1::Explanation explanation_message(const CommonAnswer& answer, const CommonQuery& query,
                                    const SearchTarget& target, const WorkerPool& pool,
                                    double parse_ms, double report_ms);

}  // namespace graphsieve
