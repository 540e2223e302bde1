#include "client/cli/common_printer.h"

#include <fmt/format.h>

#include <cmath>

#include "client/cli/console.h"
#include "client/cli/explanation_text.h"
#include "client/cli/match_printer.h"

namespace graphsieve {
namespace {

const char* unit_of(const v1::CommonSummary& summary) {
  return summary.measure() == v1::MEASURE_EDGES ? "edges" : "vertices";
}

}  // namespace

// A table of a ranking has no room for mappings, nor one of molecules for both SMILES and SMARTS.
CommonPrinter::CommonPrinter(const v1::CommonSubgraphRequest& request, bool has_molecules,
                             std::span<const Query> queries, Output output)
    : queries_(queries),
      output_(output),
      shows_smiles_(has_molecules && request.with_smiles()),
      shows_smarts_(has_molecules && (output != Output::table || !shows_smiles_)),
      shows_pairs_(output != Output::table || !request.target().has_collection()),
      has_names_column_(output == Output::csv &&
                        (!has_molecules || request.patterns(0).has_text())),
      inline_graphs_(request.target().inline_graphs().graphs_size()) {
  if (!request.summary_only()) {
    std::vector<std::string> columns{"pattern", "graph", "size", "upper_bound", "similarity"};
    if (shows_pairs_) columns.emplace_back("pairs");
    if (has_names_column_) columns.emplace_back("names");
    if (shows_smarts_) columns.emplace_back("smarts");
    if (shows_smiles_) columns.emplace_back("smiles");
    hits_.emplace(output, std::move(columns));
  }
  if (request.summary_only() || output == Output::jsonl) {
    summaries_ = Rows(output, {"pattern", "status", "graphs", "mappings", "candidates", "nodes",
                               "algorithm", "search_ms", "proven", "maximize"});
  }
}

void CommonPrinter::print(const v1::CommonResult& result) {
  const std::string subject = subject_of(result.pattern(), queries_);
  if (result.variables_size() != 0) {
    variables_.assign(result.variables().begin(), result.variables().end());
  }
  for (const v1::CommonHit& hit : result.improvements()) {
    if (output_ == Output::jsonl) {
      add_hit(result.pattern(), hit, false);
    } else {
      tell(fmt::format("{}graph {}: {} so far, at most {}", subject, hit.graph_id(), hit.size(),
                       hit.upper_bound()));
    }
  }
  if (hits_) {
    for (const v1::CommonHit& hit : result.hits()) add_hit(result.pattern(), hit, true);
    hits_->flush();
  }
  if (result.has_summary()) print_summary(result.pattern(), result.summary());
  if (result.has_rejection()) {
    queries_[result.pattern()].tell_rejection(subject, result.rejection());
    ++rejected_;
    is_partial_ = true;
  }
  if (result.end_case() != v1::CommonResult::END_NOT_SET) variables_.clear();
}

void CommonPrinter::add_hit(uint32_t pattern, const v1::CommonHit& hit, bool is_final) {
  Rows& rows = *hits_;
  rows.number(pattern).text(hit.graph_id()).number(hit.size()).number(hit.upper_bound());
  rows.real(hit.similarity());
  if (shows_pairs_) add_pairs(hit, is_final);
  if (shows_smarts_) rows.text(hit.smarts());
  if (shows_smiles_) is_final ? rows.text(hit.smiles()) : rows.skip();
  rows.extra("edges", fmt::format("[{}]", fmt::join(hit.pattern_edges(), ",")));
  if (!is_final) rows.extra("improvement", "true");
  rows.end();
}

// Programs always get positions; a person gets names in their place.
void CommonPrinter::add_pairs(const v1::CommonHit& hit, bool is_final) {
  const bool is_named = is_final && (hit.graph_vertex_names_size() != 0 || !variables_.empty());
  std::string positions;
  NamedPairs named(output_);
  for (int i = 0; i < hit.pattern_vertices_size(); ++i) {
    const uint32_t own = hit.pattern_vertices(i);
    const uint32_t image = hit.graph_vertices(i);
    positions += output_ == Output::jsonl ? fmt::format("{}[{},{}]", i == 0 ? "" : ",", own, image)
                                          : fmt::format("{}{}:{}", i == 0 ? "" : " ", own, image);
    if (is_named)
      named.add(own, name_at(variables_, own), image, name_at(hit.graph_vertex_names(), i));
  }
  const std::string_view names = named.take();
  hits_->composite("[" + positions + "]", is_named && output_ == Output::table ? names : positions);
  if (has_names_column_) hits_->text(names);
  if (is_named) hits_->extra("names", names);
}

std::string CommonPrinter::sentence_of(const v1::CommonSummary& summary, bool with_time) const {
  return fmt::format(
      "{} by common {}{} ({}: {})",
      counted(summary.graphs(), shows_smiles_ || shows_smarts_ ? "molecule" : "graph"),
      unit_of(summary), with_time ? fmt::format(" in {:.2f} ms", summary.search_ms()) : "",
      name_of(summary.status()),
      summary.status() == v1::STATUS_COMPLETE ? "proven"
                                              : "not proven; a longer --timeout may find better");
}

void CommonPrinter::print_summary(uint32_t pattern, const v1::CommonSummary& summary) {
  const bool is_proven = summary.status() == v1::STATUS_COMPLETE;
  const std::string subject = subject_of(pattern, queries_);
  is_partial_ |= !is_proven;
  if (summaries_) {
    Rows& rows = *summaries_;
    rows.number(pattern).text(name_of(summary.status()));
    rows.number(summary.graphs()).number(summary.graphs());
    rows.number(summary.candidates()).number(summary.nodes()).text(summary.algorithm());
    rows.real(std::round(summary.search_ms() * 1000) / 1000)
        .boolean(is_proven)
        .text(unit_of(summary));
    if (summary.has_explanation()) rows.extra("explain", json_of(summary.explanation()));
    rows.end();
    rows.flush();
  } else {
    tell(subject + sentence_of(summary, /*with_time=*/true));
  }
  if (!is_proven && summary.graphs() < inline_graphs_) {
    tell(fmt::format("{}the deadline left out {} of {}", subject,
                     grouped(inline_graphs_ - summary.graphs()), counted(inline_graphs_, "pair")));
  }
  if (summary.has_explanation() && output_ != Output::jsonl) {
    tell_explanation(summary.explanation(), variables_);
  }
  for (const std::string& hint : summary.hints()) tell_hint(subject, hint);
}

Exit CommonPrinter::conclude() const {
  if (hits_) hits_->tell_of_cuts();
  if (rejected_ == queries_.size()) return Exit::error;
  return is_partial_ ? Exit::partial : Exit::done;
}

}  // namespace graphsieve
