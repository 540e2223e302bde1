#include "proto/convert/pattern_messages.h"

#include "graph/chem/molecule.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

using Format = SourceText::Format;

// A direction that is stated overrides how the edges are written.
EdgeStyle edge_style_for(const v1::Pattern& message, bool directed) {
  if (message.direction() != v1::DIRECTION_UNSPECIFIED) return EdgeStyle::any;
  return directed ? EdgeStyle::arrows : EdgeStyle::lines;
}

SourceText source_of(const v1::Pattern& message) {
  if (message.has_graph()) return from_message(message.graph()).source;
  if (message.has_smiles()) return {Format::smiles, message.smiles(), {}};
  if (message.has_smarts()) return {Format::smarts, message.smarts(), {}};
  return {Format::molfile, message.molfile(), {}};
}

}  // namespace

bool is_chemical(const v1::Pattern& message) {
  return message.has_smiles() || message.has_smarts() || message.has_molfile() ||
         message.graph().has_molecule();
}

Pattern read_pattern(const v1::Pattern& message, bool directed, const QueryOptions& options) {
  if (is_chemical(message)) return parse_query(source_of(message), options);
  if (!message.has_text()) return pattern_from(from_message(message.graph()));
  return parse_pattern_text(message.text(), edge_style_for(message, directed)).pattern;
}

Graph read_query_graph(const v1::Pattern& message, bool directed) {
  if (message.has_smarts()) {
    refuse("this query has to be a molecule, not SMARTS; give it as SMILES or a molfile");
  }
  if (is_chemical(message)) return parse_molecule(source_of(message));
  if (!message.has_text()) return from_message(message.graph());
  return parse_graph_text(message.text(), edge_style_for(message, directed));
}

std::vector<std::string> variables_of(const v1::Pattern& message) {
  const auto& names = message.graph().vertex_names();
  if (!message.has_text()) return {names.begin(), names.end()};
  try {
    return parse_pattern_text(message.text()).variables;
  } catch (const PatternTextError&) {
    return {};
  }
}

}  // namespace graphsieve
