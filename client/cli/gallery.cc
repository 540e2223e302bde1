#include "client/cli/gallery.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <numeric>

#include "client/cli/console.h"
#include "client/cli/named_pairs.h"
#include "client/cpp/client.h"
#include "client/cpp/hits.h"
#include "graph/chem/molecule.h"
#include "graph/formats/fields.h"
#include "graph/pattern_labels.h"
#include "proto/convert/graph_messages.h"
#include "proto/convert/pattern_messages.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestDetail = 200;

std::string suffix_of(const std::string& path) {
  return lowercase(fs::path(path).extension().string());
}

[[noreturn]] void cannot_write(const std::string& path, int cause) {
  fail(ErrorCode::unavailable, "cannot write {}: {}", path, std::generic_category().message(cause));
}

// Better now than after a long search.
void check_path(const std::string& path) {
  const std::string extension = suffix_of(path);
  if (extension != ".html" && extension != ".htm" && extension != ".svg") {
    throw UsageError("--draw takes FILE.html or FILE.svg");
  }
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) cannot_write(path, EISDIR);
  const fs::path written =
      fs::exists(path, ignored) ? fs::path(path) : fs::absolute(path).parent_path();
  if (access(written.c_str(), W_OK) != 0) cannot_write(path, errno);
}

// The graph's labels as a pattern.
Pattern labels_of(Graph graph) {
  for (Tag& tag : graph.tags) tag = Tag(tag.label());
  return pattern_from(graph);
}

Highlight all_of(const Graph& graph) {
  Highlight all{
      std::vector<uint32_t>(graph.vertex_count()), {}, std::vector<uint32_t>(graph.edges.size())};
  std::iota(all.vertices.begin(), all.vertices.end(), 0);
  std::iota(all.edges.begin(), all.edges.end(), 0);
  return all;
}

bool is_molecule(const Graph& graph) { return graph.source.format != SourceText::Format::none; }

}  // namespace

Gallery::Gallery(const ViewFlags& flags, const Connection& connection, v1::Target& target,
                 std::span<const Query> queries)
    : flags_(flags),
      connection_(connection),
      target_(target),
      queries_(queries),
      directed_(target.has_collection() ? connection->describe(target.collection()).directed()
                                        : target.inline_graphs().directed()) {
  check_path(flags.draw_path);
  for (int position = 0; position < target.inline_graphs().graphs_size(); ++position) {
    v1::Graph& graph = *target.mutable_inline_graphs()->mutable_graphs(position);
    std::string id = graph.id().empty() ? std::to_string(position) : graph.id();
    while (!inline_positions_.emplace(id, position).second) id += fmt::format("~{}", position);
    graph.set_id(id);
  }
  outlive_reader();
}

void Gallery::add(uint32_t pattern, const v1::HitBatch& batch) {
  if (room() == 0) return;
  for_each_hit(batch, [&](const Hit& hit) {
    for (uint64_t number = 0; number < hit.count && room() != 0; ++number) {
      const auto mapping = hit.mapping(number);
      hits_.push_back({pattern, std::string(hit.graph_id), {mapping.begin(), mapping.end()}});
      if (hit.entry >= batch.properties_size()) continue;
      hits_.back().properties = from_messages(batch.properties(hit.entry).properties());
    }
  });
}

void Gallery::add(uint32_t pattern, const v1::CommonHit& hit) {
  if (room() != 0) hits_.push_back({pattern, hit.graph_id(), {}, {}, hit});
}

void Gallery::add_summary(uint32_t pattern, std::string sentence, uint64_t hits) {
  summaries_[pattern] = std::move(sentence);
  total_ += std::min(hits, UINT64_MAX - total_);
}

const Graph* Gallery::graph_with(const std::string& id) {
  if (graph_ && graph_->id == id) return &*graph_;
  try {
    graph_ = target_.has_collection()
                 ? from_message(connection_->get(target_.collection(), id))
                 : from_message(target_.inline_graphs().graphs(inline_positions_.at(id)));
  } catch (const CallError& error) {
    if (error.code() == grpc::NOT_FOUND) return nullptr;
    throw;
  }
  if (is_molecule(*graph_)) graph_ = parse_molecule(graph_->source);
  graph_->id = id;
  return &*graph_;
}

void Gallery::write(const v1::MatchRequest& request) {
  const IgnoredLabels ignored{request.ignore_vertex_labels(), request.ignore_edge_labels()};
  const QueryOptions options{static_cast<Meaning>(request.meaning()), request.stereo()};
  write_page([&](const KeptHit& hit, const Graph& graph, Page::Card& card) {
    const v1::Pattern& message = request.patterns(static_cast<int>(hit.pattern));
    const Graph query = request.contained() ? read_query_graph(message, directed_) : Graph();
    const Graph& host = request.contained() ? query : graph;
    Pattern pattern =
        request.contained() ? labels_of(graph) : read_pattern(message, directed_, options);
    auto highlight =
        highlight_of(without_labels(std::move(pattern), ignored), hit.mapping, host, directed_);
    if (!highlight) return false;
    highlight->notes = request.contained() ? graph.vertex_names : variables_of(message);
    card.pictures.push_back(picture_of(host, directed_, *highlight));
    if (request.contained()) card.pictures.push_back(picture_of(graph, directed_, all_of(graph)));
    if (highlight->notes.empty()) {
      NamedPairs pairs(Output::table);
      for (uint32_t vertex = 0; vertex < hit.mapping.size(); ++vertex) {
        pairs.add(vertex, {}, hit.mapping[vertex], name_at(host.vertex_names, hit.mapping[vertex]));
      }
      if (!is_molecule(host)) card.details.push_back(shortened(pairs.take(), kLongestDetail));
    }
    for (const Attribute& property : hit.properties) {
      card.details.push_back(
          shortened(property.key + ": " + text_of(property.value), kLongestDetail));
    }
    return true;
  });
}

void Gallery::write(const v1::CommonSubgraphRequest& request) {
  const IgnoredLabels ignored{request.ignore_vertex_labels(), request.ignore_edge_labels()};
  write_page([&](const KeptHit& hit, const Graph& graph, Page::Card& card) {
    const v1::CommonHit& common = hit.common;
    const Graph query =
        read_query_graph(request.patterns(static_cast<int>(hit.pattern)), directed_);
    Highlight own{{common.pattern_vertices().begin(), common.pattern_vertices().end()},
                  {},
                  {common.pattern_edges().begin(), common.pattern_edges().end()}};
    Pattern shared = without_labels(labels_of(query), ignored);
    const std::vector<Edge> edges = std::exchange(shared.edges, {});
    for (const uint32_t edge : own.edges) shared.edges.push_back(edges.at(edge));
    std::vector<uint32_t> mapping(query.vertex_count(), kNone);
    for (int i = 0; i < common.graph_vertices_size(); ++i) {
      mapping.at(own.vertices.at(i)) = common.graph_vertices(i);
    }
    auto image = highlight_of(shared, mapping, graph, directed_);
    if (!image) return false;
    for (size_t i = 0; i < own.vertices.size() && !is_molecule(query); ++i) {
      const std::string_view name = name_at(query.vertex_names, own.vertices[i]);
      image->notes.push_back(name.empty() ? std::to_string(own.vertices[i]) : std::string(name));
    }
    card.pictures = {picture_of(query, directed_, own), picture_of(graph, directed_, *image)};
    card.details = {fmt::format("size {}, similarity {:.3f}", common.size(), common.similarity())};
    if (common.size() < common.upper_bound()) {
      card.details.push_back(fmt::format("not proven: at most {}", common.upper_bound()));
    }
    return true;
  });
}

void Gallery::write_page(const Fill& fill) {
  // A search that was given up has hits without a summary.
  for (const KeptHit& hit : hits_)
    summaries_.try_emplace(hit.pattern, "cut short: there may be more");
  if (summaries_.empty()) return;
  Page page;
  page.title = target_.has_collection() ? "Hits in " + target_.collection() : "Hits";
  size_t drawn = 0;
  for (const auto& [pattern, sentence] : summaries_) {
    if (room() == 0 && drawn == hits_.size() && total_ > drawn) break;
    Page::Section& section = page.sections.emplace_back();
    section.heading = queries_[pattern].title;
    section.summary = sentence;
    for (; drawn < hits_.size() && hits_[drawn].pattern == pattern; ++drawn) {
      show_progress(fmt::format("drawing {} of {}", drawn + 1, hits_.size()));
      const KeptHit& hit = hits_[drawn];
      Page::Card& card = section.cards.emplace_back();
      const Graph* graph = graph_with(hit.graph_id);
      card.title =
          (graph != nullptr && is_molecule(*graph) ? "molecule " : "graph ") + hit.graph_id;
      if (graph == nullptr || !fill(hit, *graph, card)) {
        card.details = {"replaced or deleted since the search"};
      } else if (is_molecule(*graph)) {
        card.details.push_back(shortened(graph->source.as_smiles(), kLongestDetail));
      }
      if (card.pictures.size() == 2) card.title = "the query and " + card.title;
    }
  }
  const bool has_more = total_ > drawn;
  if (has_more) {
    page.footer = fmt::format("Only the first {} of {} are drawn; --draw-limit sets how many.",
                              grouped(drawn), counted(total_, "hit"));
  }

  const std::string text = suffix_of(flags_.draw_path) == ".svg" ? svg_of(page) : html_of(page);
  std::ofstream file(flags_.draw_path, std::ios::binary);
  if (!(file << text << std::flush)) cannot_write(flags_.draw_path, errno);
  tell(has_more ? fmt::format("drew {} of {} into {}; --draw-limit draws more", grouped(drawn),
                              counted(total_, "hit"), flags_.draw_path)
                : fmt::format("drew {} into {}", counted(drawn, "hit"), flags_.draw_path));
}

}  // namespace graphsieve
