#include "client/cli/match_printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "client/cli/console.h"
#include "client/cli/explanation_text.h"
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
    : request_(request),
      report_(request.report()),
      queries_(queries),
      output_(output),
      pairs_(output) {
  if (!request.summary_only()) {
    std::vector<std::string> columns{"pattern", "graph"};
    if (request.report() != v1::REPORT_GRAPHS) {
      columns.emplace_back(request.report() == v1::REPORT_COUNT ? "count" : "mapping");
    }
    has_names_column_ = output == Output::csv && request.with_vertex_names() &&
                        (!request.with_smiles() || request.patterns(0).has_text());
    if (has_names_column_) columns.emplace_back("names");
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
    if (result.variables_size() != 0) {
      variables_.assign(result.variables().begin(), result.variables().end());
    }
    if (result.has_hits()) add_hits(result.pattern(), result.hits());
    if (result.has_summary()) add_summary(result.pattern(), result.summary());
    if (result.has_rejection()) {
      flush();
      queries_[result.pattern()].tell_rejection(subject_of(result.pattern(), queries_),
                                                result.rejection());
      ++rejected_;
    }
    if (result.end_case() != v1::MatchResult::END_NOT_SET) variables_.clear();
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
      if (!hit.images.empty() && report_ != v1::REPORT_GRAPHS) add_mapping(hit, hit.mapping(row));
      if (report_ == v1::REPORT_COUNT) add_count(rows, output_, hit.count, hit.overflowed);
      if (request_.with_smiles()) rows.text(hit.smiles);
      if (hit.entry < batch.properties_size()) add_properties(batch.properties(hit.entry));
      if (hit.overflowed) rows.extra("overflow", "true");
      rows.end();
    }
  });
}

// Programs always get positions; a person gets names in their place.
void MatchPrinter::add_mapping(const Hit& hit, std::span<const uint32_t> mapping) {
  const bool is_named = hit.names != nullptr || !variables_.empty();
  if (!is_named || output_ != Output::table) hits_->numbers(mapping);
  if (!is_named) {
    if (has_names_column_) hits_->skip();
    return;
  }
  for (uint32_t vertex = 0; vertex < mapping.size(); ++vertex) {
    const uint32_t image = mapping[vertex];
    if (request_.contained()) {
      pairs_.add(vertex, hit.name_of(vertex), image, name_at(variables_, image));
    } else {
      pairs_.add(vertex, name_at(variables_, vertex), image, hit.name_of(image));
    }
  }
  const std::string_view names = pairs_.take();
  if (output_ == Output::table || has_names_column_) hits_->text(names);
  hits_->extra("names", names);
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
  const std::string subject = subject_of(pattern, queries_);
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
    if (summary.has_explanation()) rows.extra("explain", json_of(summary.explanation()));
    rows.end();
    if (summary.has_explanation() || summary.hints_size() != 0) rows.flush();
  } else {
    tell(subject + sentence_of(summary, /*with_time=*/true));
  }
  if (summary.has_explanation() && output_ != Output::jsonl) {
    tell_explanation(summary.explanation(), variables_);
  }
  for (const std::string& hint : summary.hints()) tell_hint(subject, hint);
}

std::string MatchPrinter::sentence_of(const v1::MatchSummary& summary, bool with_time) const {
  std::string found = counted(summary.graphs(), request_.with_smiles() ? "molecule" : "graph");
  if (report_ == v1::REPORT_COUNT || report_ == v1::REPORT_ALL) {
    found += (summary.mappings_overflowed() ? ", more than " : ", ") +
             counted(summary.mappings(), "mapping");
  }
  for (const v1::Figure& figure : summary.figures()) {
    found += fmt::format(", {} {}", figure.name(), figure.value());
  }
  const char* remark = summary.status() == v1::STATUS_COMPLETE ? "" : ": there may be more";
  if (with_time) found += fmt::format(" in {:.2f} ms", summary.search_ms());
  return fmt::format("{} ({}{})", found, name_of(summary.status()), remark);
}

void MatchPrinter::flush() {
  if (hits_) hits_->flush();
  if (summaries_) summaries_->flush();
}

Exit MatchPrinter::conclude() const {
  for (const std::string& key : unseen_properties_) {
    if (!has_hits_) break;
    tell_hint("",
              fmt::format("no hit has a property \"{}\"; `graphsieve get` shows a graph's", key));
  }
  if (hits_) hits_->tell_of_cuts();
  if (rejected_ == queries_.size()) return Exit::error;
  return rejected_ != 0 || has_timed_out_ ? Exit::partial : Exit::done;
}

}  // namespace graphsieve
