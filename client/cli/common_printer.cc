#include "client/cli/common_printer.h"

#include <fmt/format.h>

#include <cmath>

#include "client/cli/console.h"
#include "client/cli/match_printer.h"

namespace graphsieve {

// A table of a ranking has no room for mappings, nor one of molecules for both SMILES and SMARTS.
CommonPrinter::CommonPrinter(const v1::CommonSubgraphRequest& request, bool has_molecules,
                             std::span<const Query> queries, Output output)
    : queries_(queries),
      output_(output),
      shows_smiles_(has_molecules && request.with_smiles()),
      shows_smarts_(has_molecules && (output != Output::table || !shows_smiles_)),
      shows_pairs_(output != Output::table || !request.target().has_collection()) {
  if (!request.summary_only()) {
    std::vector<std::string> columns{"pattern", "graph", "size", "upper_bound", "similarity"};
    if (shows_pairs_) columns.emplace_back("pairs");
    if (shows_smarts_) columns.emplace_back("smarts");
    if (shows_smiles_) columns.emplace_back("smiles");
    hits_.emplace(output, std::move(columns));
  }
  if (request.summary_only() || output == Output::jsonl) {
    summaries_ = Rows(output, {"pattern", "status", "graphs", "mappings", "candidates", "nodes",
                               "algorithm", "search_ms", "proven", "maximize"});
  }
}

std::string CommonPrinter::subject(uint32_t pattern) const {
  return queries_.size() > 1 ? fmt::format("pattern {}: ", pattern) : "";
}

void CommonPrinter::print(const v1::CommonResult& result) {
  for (const v1::CommonHit& hit : result.improvements()) {
    if (output_ == Output::jsonl) {
      add_hit(result.pattern(), hit, false);
    } else {
      tell(fmt::format("{}graph {}: {} so far, at most {}", subject(result.pattern()),
                       hit.graph_id(), hit.size(), hit.upper_bound()));
    }
  }
  for (const v1::CommonHit& hit : result.hits()) add_hit(result.pattern(), hit, true);
  if (hits_) hits_->flush();
  if (result.has_summary()) print_summary(result.pattern(), result.summary());
  if (result.has_rejection()) {
    const Query& query = queries_[result.pattern()];
    tell(fmt::format("{}: {}{}", query.place, subject(result.pattern()),
                     query.problem.empty() ? result.rejection() : query.problem));
    ++rejected_;
    is_partial_ = true;
  }
}

void CommonPrinter::add_hit(uint32_t pattern, const v1::CommonHit& hit, bool is_final) {
  Rows& rows = *hits_;
  rows.number(pattern).text(hit.graph_id()).number(hit.size()).number(hit.upper_bound());
  rows.real(hit.similarity());
  if (shows_pairs_) {
    std::string pairs;
    for (int i = 0; i < hit.pattern_vertices_size(); ++i) {
      const uint32_t own = hit.pattern_vertices(i);
      const uint32_t image = hit.graph_vertices(i);
      pairs += output_ == Output::jsonl ? fmt::format("{}[{},{}]", i == 0 ? "" : ",", own, image)
                                        : fmt::format("{}{}:{}", i == 0 ? "" : " ", own, image);
    }
    rows.composite("[" + pairs + "]", pairs);
  }
  if (shows_smarts_) rows.text(hit.smarts());
  if (shows_smiles_) is_final ? rows.text(hit.smiles()) : rows.skip();
  rows.extra("edges", fmt::format("[{}]", fmt::join(hit.pattern_edges(), ",")));
  if (!is_final) rows.extra("improvement", "true");
  rows.end();
}

void CommonPrinter::print_summary(uint32_t pattern, const v1::CommonSummary& summary) {
  const bool is_proven = summary.status() == v1::STATUS_COMPLETE;
  const char* unit = summary.measure() == v1::MEASURE_EDGES ? "edges" : "vertices";
  is_partial_ |= !is_proven;
  if (!summaries_) {
    tell(fmt::format(
        "{}{} by common {} in {:.2f} ms ({}: {})", subject(pattern),
        counted(summary.graphs(), shows_smiles_ || shows_smarts_ ? "molecule" : "graph"), unit,
        summary.search_ms(), name_of(summary.status()),
        is_proven ? "proven" : "not proven; a longer --timeout may find better"));
    return;
  }
  Rows& rows = *summaries_;
  rows.number(pattern).text(name_of(summary.status()));
  rows.number(summary.graphs()).number(summary.graphs());
  rows.number(summary.candidates()).number(summary.nodes()).text(summary.algorithm());
  rows.real(std::round(summary.search_ms() * 1000) / 1000).boolean(is_proven).text(unit).end();
  rows.flush();
}

Exit CommonPrinter::exit() const {
  if (rejected_ == queries_.size()) return Exit::error;
  return is_partial_ ? Exit::partial : Exit::done;
}

}  // namespace graphsieve
