#include "client/cli/query_flags.h"

#include <unistd.h>

#include "client/cli/console.h"
#include "graph/pattern_text.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

// The server would find the same fault, but its message has no room for a mark under the text.
Query typed_query(const std::string& text, const FileFlags& files, bool directed, bool is_graph) {
  Query query{{}, "--pattern", text};
  const bool is_stated = files.directed || files.undirected;
  const EdgeStyle style = is_stated  ? EdgeStyle::any
                          : directed ? EdgeStyle::arrows
                                     : EdgeStyle::lines;
  try {
    if (is_graph) {
      parse_graph_text(text, style);
    } else {
      parse_pattern_text(text, style);
    }
    query.message.set_text(text);
  } catch (const PatternTextError& error) {
    query.problem = error.what();
    query.fault = error.offset();
    if (exists(text)) query.problem += "; for a file, say --patterns";
  }
  if (is_stated) {
    query.message.set_direction(files.directed ? v1::DIRECTION_DIRECTED : v1::DIRECTION_UNDIRECTED);
  }
  return query;
}

}  // namespace

void Query::tell_rejection(std::string_view subject, std::string_view reason) const {
  tell_error(fmt::format("{}: {}{}", place, subject, problem.empty() ? reason : problem));
  if (fault) point_at(title, *fault);
}

std::string subject_of(uint32_t pattern, std::span<const Query> queries) {
  return queries.size() > 1 ? fmt::format("pattern {}: ", pattern) : "";
}

void QueryFlags::declare(Command& command) {
  command.heading("Query");
  const std::vector<Flag> forms{
      command.texts("--pattern", texts, "Such as '(a:Person)-[:knows]->(b)'; may be repeated")
          .shown_as("TEXT"),
      command
          .text("--patterns", patterns_path, "A file of one or many patterns; - is standard input")
          .shown_as("FILE"),
      command.texts("--smiles", smiles, "A molecule as SMILES; may be repeated").shown_as("S"),
      command.texts("--smarts", smarts, "A SMARTS query; may be repeated").shown_as("S")};
  for (size_t later = 1; later < forms.size(); ++later) {
    for (size_t i = 0; i < later; ++i) forms[later].excludes(forms[i]);
  }
}

void QueryFlags::require() const {
  if (is_given()) return;
  throw UsageError("say what to look for with --pattern, --patterns, --smiles or --smarts");
}

std::vector<Query> QueryFlags::read(const FileFlags& files, bool directed, bool are_graphs) const {
  std::vector<Query> queries;
  for (const std::string& text : texts) {
    queries.push_back(typed_query(text, files, directed, are_graphs));
  }
  for (const std::string& text : smiles) {
    queries.emplace_back(Query{{}, "--smiles", text}).message.set_smiles(text);
  }
  for (const std::string& text : smarts) {
    queries.emplace_back(Query{{}, "--smarts", text}).message.set_smarts(text);
  }
  if (!queries.empty()) return queries;

  if (patterns_path.starts_with('(') && !exists(patterns_path)) {
    throw UsageError("a typed pattern goes after --pattern; there is no file of this name");
  }
  GraphFile file(patterns_path, files);
  if (file.stated_direction().value_or(directed) != directed) {
    const char* held = directed ? "directed" : "undirected";
    refuse("{}: the graphs searched are {}, but the patterns are not; read them so with --{}",
           file.input().name(), held, held);
  }
  file.begin(directed);
  for (FileRecord record; file.next(record);) {
    Query& query = queries.emplace_back();
    query.place = file.place(record.line);
    const bool is_one_line = record.graph.source.format == SourceText::Format::smiles ||
                             record.graph.source.format == SourceText::Format::smarts;
    query.title = is_one_line ? record.graph.source.text
                              : fmt::format("pattern {} ({})", queries.size() - 1, query.place);
    query.problem = record.problem;
    if (record.problem.empty()) to_message(record.graph, query.message);
  }
  if (queries.empty()) refuse("{}: there is no pattern in the file", file.input().name());
  return queries;
}

}  // namespace graphsieve
