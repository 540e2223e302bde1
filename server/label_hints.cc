#include "server/label_hints.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "graph/formats/fields.h"
#include "graph/formats/properties.h"
#include "graph/pattern_text.h"

namespace graphsieve {
namespace {

using Test = Predicate::Test;

constexpr size_t kMostHints = 5;
constexpr size_t kSampleLabels = 2000;
constexpr size_t kListedLabels = 8;
constexpr size_t kLongestCompared = 60;

// Calls `visit(tag, how many carry it)` for each kind of vertex, or each edge of a kind of bundle.
template <typename Visit>
void for_each_use(const Kinds& kinds, bool on_edges, Visit visit) {
  if (!on_edges) {
    for (const VertexKind& kind : kinds.vertices) visit(kind.tag, kind.count);
    return;
  }
  for (uint32_t kind = 0; kind < kinds.edges.size(); ++kind) {
    for (const Strand& strand : kinds.bundle(kind)) visit(strand.tag, kinds.edges[kind].count);
  }
}

// Holds where the attribute has a value that compares with `value` at all.
Predicate has_comparable(const std::string& key, const Value& value) {
  Predicate any = Predicate::combine(Test::any_of, {});
  for (const Test test : {Test::less, Test::equal, Test::greater}) {
    any.operands.push_back(Predicate::attribute(test, key, value));
  }
  return any;
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < b.size(); ++i) {
      const size_t least =
          std::min({diagonal + (letter == b[i] ? 0 : 1), row[i] + 1, row[i + 1] + 1});
      diagonal = std::exchange(row[i + 1], least);
    }
  }
  return row.back();
}

// Null unless one is near enough to be a slip of the hand.
const std::string* nearest(const std::string& label, const std::vector<std::string>& known) {
  if (label.size() > kLongestCompared) return nullptr;
  const std::string wanted = lowercase(label);
  const std::string* best = nullptr;
  size_t too_far = label.size() < 3 ? 1 : label.size() < 5 ? 2 : 3;
  for (const std::string& other : known) {
    if (other.size() >= label.size() + too_far) continue;
    const size_t distance = edit_distance(wanted, lowercase(other));
    if (distance >= too_far) continue;
    too_far = distance;
    best = &other;
  }
  return best;
}

// The parts of a predicate that must all hold.
std::span<const Predicate> required_parts(const Predicate& predicate) {
  return predicate.test == Test::all_of ? std::span(predicate.operands) : std::span(&predicate, 1);
}

void add_new(std::vector<std::string>& hints, const std::string& hint) {
  if (!hint.empty() && std::ranges::find(hints, hint) == hints.end()) hints.push_back(hint);
}

}  // namespace

std::vector<std::string> LabelHints::about(const Pattern& pattern,
                                           std::span<const std::string> variables) {
  std::vector<std::string> hints;
  if (target_.info().graph_count == 0) return hints;
  std::set<uint32_t> entries(pattern.vertex_predicates.begin(), pattern.vertex_predicates.end());
  for (const uint32_t entry : entries) add_hints(pattern.predicates[entry], vertices_, hints);
  std::set<uint32_t> edge_entries;
  for (const Edge& edge : pattern.edges) edge_entries.insert(edge.tag);
  for (const uint32_t entry : edge_entries) add_hints(pattern.predicates[entry], edges_, hints);

  // A pattern file may have attributes that its author has never thought of, such as coordinates.
  entries.insert(edge_entries.begin(), edge_entries.end());
  for (const uint32_t entry : entries) {
    const Side& side = edge_entries.contains(entry) ? edges_ : vertices_;
    for (const Predicate& part : required_parts(pattern.predicates[entry])) {
      if (part.test != Test::equal || !hints.empty() || occurs(part, side.is_edges)) continue;
      hints.push_back(fmt::format("the pattern asks for {} = {}, which no {} has",
                                  shortened(as_pattern_word(part.text)),
                                  shortened(text_of(part.value)), side.noun()));
    }
  }

  // People write (Person) for (:Person), but seldom begin a variable with a capital.
  for (size_t vertex = 0; vertex < variables.size() && hints.size() < kMostHints; ++vertex) {
    const std::string& name = variables[vertex];
    if (name[0] >= 'A' && name[0] <= 'Z' &&
        pattern.predicates[pattern.vertex_predicates[vertex]] == Predicate() &&
        occurs(Predicate::has_label(name), false)) {
      hints.push_back(fmt::format("({0}) is any vertex; for the label, write (:{0})",
                                  shortened(as_pattern_word(name))));
    }
  }
  return hints;
}

void LabelHints::add_hints(const Predicate& predicate, Side& side,
                           std::vector<std::string>& hints) {
  if (hints.size() == kMostHints) return;
  if (predicate.test == Test::label) {
    add_new(hints, label_hint(predicate.text, side));
  } else if (predicate.test == Test::equal || predicate.test == Test::less ||
             predicate.test == Test::greater) {
    add_new(hints, attribute_hint(predicate, side));
  }
  for (const Predicate& operand : predicate.operands) add_hints(operand, side, hints);
}

const std::string& LabelHints::label_hint(const std::string& label, Side& side) {
  const auto [entry, is_new] = side.label_hints.try_emplace(label);
  if (is_new && !occurs(Predicate::has_label(label), side.is_edges)) {
    entry->second = fmt::format("no {} has the label \"{}\"; {}", side.noun(), shortened(label),
                                way_out(label, side));
  }
  return entry->second;
}

std::string LabelHints::way_out(const std::string& label, Side& side) {
  const std::vector<std::string>& known = sample_of(side);
  if (known.empty()) {
    return fmt::format("none has any, so try --ignore-{}-labels", side.noun());
  }
  if (const std::string* near = nearest(label, known)) {
    return fmt::format("did you mean \"{}\"?", *near);
  }
  std::string listed;
  for (size_t i = 0; i < std::min(known.size(), kListedLabels); ++i) {
    listed += (i == 0 ? "" : ", ") + shortened(as_pattern_word(known[i]), 24);
  }
  return fmt::format("the labels {} {}", known.size() > kListedLabels ? "include" : "are", listed);
}

std::string LabelHints::attribute_hint(const Predicate& test, const Side& side) {
  if (occurs(has_comparable(test.text, test.value), side.is_edges)) return {};
  const std::vector<std::pair<Value, const char*>> sorts{
      {int64_t{0}, "numbers, which take no quotes"},
      {std::string(), "text, which takes quotes"},
      {false, "true or false"}};
  for (const auto& [example, sort] : sorts) {
    if (!occurs(has_comparable(test.text, example), side.is_edges)) continue;
    return fmt::format("the {} attribute \"{}\" holds {}", side.noun(), shortened(test.text), sort);
  }
  return fmt::format("no {} has an attribute \"{}\"", side.noun(), shortened(test.text));
}

bool LabelHints::occurs(const Predicate& predicate, bool on_edges) {
  for (const SegmentInfo& segment : target_.info().segments) {
    const auto table = target_.kinds(segment, interrupt_);
    interrupt_.tick(64 + table->tags().size());
    BitMatrix tags(1, table->tags().size());
    table->tag_index().select(predicate, tags[0]);
    if (!any_bit(tags[0])) continue;
    bool is_used = false;
    for_each_use(table->kinds(), on_edges,
                 [&](uint32_t tag, uint64_t) { is_used |= tags.test(0, tag); });
    if (is_used) return true;
  }
  return false;
}

const std::vector<std::string>& LabelHints::sample_of(Side& side) {
  if (side.sample) return *side.sample;
  std::map<std::string, uint64_t> uses;
  for (const SegmentInfo& segment : target_.info().segments) {
    if (uses.size() == kSampleLabels) break;
    const auto table = target_.kinds(segment, interrupt_);
    for_each_use(table->kinds(), side.is_edges, [&](uint32_t tag, uint64_t count) {
      interrupt_.tick(16);
      const auto label = table->tags()[tag].label();
      if (label && uses.size() < kSampleLabels) uses[std::string(*label)] += count;
    });
  }
  std::vector<std::string>& sample = side.sample.emplace();
  for (const auto& entry : uses) sample.push_back(entry.first);
  std::ranges::stable_sort(sample, std::greater(),
                           [&](const std::string& label) { return uses.at(label); });
  return sample;
}

}  // namespace graphsieve
