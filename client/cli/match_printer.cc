#include "client/cli/match_printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "client/cli/console.h"
#include "client/cpp/hits.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

// JSON Lines says so in a field of its own; a table or CSV has to say it in the cell.
void add_count(Rows& rows, Output output, uint64_t count, bool overflowed) {
  if (overflowed && output != Output::jsonl) {
    rows.text(">" + std::to_string(count));
  } else {
    rows.number(count);
  }
}

}  // namespace

std::string_view name_of(v1::Status status) {
  return status == v1::STATUS_COMPLETE ? "complete"
         : status == v1::STATUS_LIMIT  ? "limit"
                                       : "deadline";
}

MatchPrinter::MatchPrinter(const v1::MatchRequest& request, std::span<const Query> queries,
                           Output output)
    : request_(request), queries_(queries), output_(output) {
  if (!request.summary_only()) {
    std::vector<std::string> columns{"pattern", "graph"};
    if (request.report() != v1::REPORT_GRAPHS) {
      columns.emplace_back(request.report() == v1::REPORT_COUNT ? "count" : "mapping");
    }
    if (request.with_smiles()) columns.emplace_back("smiles");
    // In JSON Lines they have an object to themselves, as their keys may be any.
    const auto& keys = request.with_properties();
    if (output != Output::jsonl) columns.insert(columns.end(), keys.begin(), keys.end());
    unseen_properties_.insert(keys.begin(), keys.end());
    hits_.emplace(output, std::move(columns));
  }
  if (request.summary_only() || output == Output::jsonl) {
    summaries_ = Rows(output, {"pattern", "status", "graphs", "mappings", "candidates", "nodes",
                               "algorithm", "search_ms"});
  }
}

void MatchPrinter::print(const v1::MatchResponse& response) {
  for (const v1::MatchResult& result : response.results()) {
    if (result.has_hits()) add_hits(result.pattern(), result.hits());
    if (result.has_summary()) add_summary(result.pattern(), result.summary());
    if (result.has_rejection()) {
      flush();
      const Query& query = queries_[result.pattern()];
      tell(fmt::format("{}: {}{}", query.place,
                       queries_.size() > 1 ? fmt::format("pattern {}: ", result.pattern()) : "",
                       query.problem.empty() ? result.rejection() : query.problem));
      ++rejected_;
    }
  }
  flush();
}

void MatchPrinter::add_hits(uint32_t pattern, const v1::HitBatch& batch) {
  // Hits and summaries share standard output, in order.
  if (summaries_) summaries_->flush();
  Rows& rows = *hits_;
  has_hits_ = true;
  for_each_hit(batch, [&](const Hit& hit) {
    for (uint64_t row = 0; row < (hit.images.empty() ? 1 : hit.count); ++row) {
      rows.number(pattern).text(hit.graph_id);
      if (!hit.images.empty()) rows.numbers(hit.mapping(row));
      if (request_.report() == v1::REPORT_COUNT)
        add_count(rows, output_, hit.count, hit.overflowed);
      if (request_.with_smiles()) rows.text(hit.smiles);
      if (hit.entry < batch.properties_size()) add_properties(batch.properties(hit.entry));
      if (hit.overflowed) rows.extra("overflow", "true");
      rows.end();
    }
  });
}

void MatchPrinter::add_properties(const v1::Properties& found) {
  Attributes properties;
  for (const std::string& key : request_.with_properties()) {
    const auto property = std::ranges::find(found.properties(), key, &v1::Attribute::key);
    const bool is_there = property != found.properties().end();
    if (is_there) {
      unseen_properties_.erase(key);
      properties.push_back({key, value_of(*property)});
    }
    if (output_ != Output::jsonl) hits_->text(is_there ? text_of(properties.back().value) : "");
  }
  hits_->extra("properties", json_of(properties));
}

void MatchPrinter::add_summary(uint32_t pattern, const v1::MatchSummary& summary) {
  has_timed_out_ |= summary.status() == v1::STATUS_DEADLINE;
  if (hits_) hits_->flush();
  const std::string subject = queries_.size() > 1 ? fmt::format("pattern {}: ", pattern) : "";
  if (summaries_) {
    Rows& rows = *summaries_;
    rows.number(pattern).text(name_of(summary.status())).number(summary.graphs());
    add_count(rows, output_, summary.mappings(), summary.mappings_overflowed());
    rows.number(summary.candidates()).number(summary.nodes()).text(summary.algorithm());
    rows.real(std::round(summary.search_ms() * 1000) / 1000);
    if (summary.mappings_overflowed()) rows.extra("overflow", "true");
    for (const v1::Figure& figure : summary.figures()) {
      rows.extra(figure.name(), std::to_string(figure.value()));
    }
    rows.end();
  } else {
    tell(subject + sentence_of(summary));
  }
  for (const std::string& hint : summary.hints()) tell(fmt::format("{}hint: {}", subject, hint));
}

std::string MatchPrinter::sentence_of(const v1::MatchSummary& summary) const {
  std::string found = counted(summary.graphs(), request_.with_smiles() ? "molecule" : "graph");
  if (request_.report() == v1::REPORT_COUNT || request_.report() == v1::REPORT_ALL) {
    found += (summary.mappings_overflowed() ? ", more than " : ", ") +
             counted(summary.mappings(), "mapping");
  }
  for (const v1::Figure& figure : summary.figures()) {
    found += fmt::format(", {} {}", figure.name(), figure.value());
  }
  const char* remark = summary.status() == v1::STATUS_COMPLETE ? "" : ": there may be more";
  return fmt::format("{} in {:.2f} ms ({}{})", found, summary.search_ms(),
                     name_of(summary.status()), remark);
}

void MatchPrinter::flush() {
  if (hits_) hits_->flush();
  if (summaries_) summaries_->flush();
}

Exit MatchPrinter::conclude() const {
  for (const std::string& key : unseen_properties_) {
    if (has_hits_)
      tell(
          fmt::format("hint: no hit has a property \"{}\"; `graphsieve get` shows a graph's", key));
  }
  if (rejected_ == queries_.size()) return Exit::error;
  return rejected_ != 0 || has_timed_out_ ? Exit::partial : Exit::done;
}

}  // namespace graphsieve
