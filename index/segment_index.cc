#include "index/segment_index.h"

#include <bit>
#include <numeric>
#include <utility>

#include "graph/bytes.h"
#include "index/features.h"

namespace graphsieve {
namespace {

constexpr uint64_t kScheme = 1;
constexpr size_t kMostListedKinds = 16384;
// A list with one graph in this many is kept as bits too.
constexpr uint32_t kExpansionDensity = 48;

// What one graph has of one feature.
struct Posting {
  uint32_t feature;
  uint16_t position;
  uint16_t levels;
};

class IndexBuilder {
 public:
  IndexBuilder(const KindTable& table, Interrupt& interrupt)
      : table_(table),
        interrupt_(interrupt),
        classes_(Classes::assign(table, interrupt)),
        vertex_classes_(classes_.of_vertex.begin(), classes_.of_vertex.end()),
        edge_classes_(classes_.of_edge.begin(), classes_.of_edge.end()),
        lists_kinds_(vertex_classes_.size() <= kMostListedKinds) {}

  void add(PackedGraph packed) {
    const SimpleGraph graph = packed.simple(table_.kinds(), scratch_);
    const bool is_whole =
        counter_.count(graph, vertex_classes_, edge_classes_, classes_, interrupt_);
    if (lists_kinds_) {
      for (const uint32_t kind : graph.vertex_kinds) counter_.add(key_of(Shape::kind, kind));
    }
    for (size_t i = 0; i < counter_.size(); ++i) {
      const Shape shape = shape_of(counter_.key(i));
      if (!is_whole && !is_basic(shape)) continue;
      post(counter_.key(i), shape == Shape::kind ? 1 : levels_reached(counter_.times(i)));
    }
    if (!is_whole) post(key_of(Shape::capped, 0), 1);
    ++graph_count_;
  }

  std::string finish() {
    std::vector<FeatureKey> key_table(std::bit_ceil(features_.size() * 3 / 2 + 1));
    std::vector<uint32_t> first_lists(key_table.size() + 1);
    std::vector<uint32_t> first_list_of(features_.size());
    for (size_t feature = 0; feature < features_.size(); ++feature) {
      const size_t slot = find_slot(key_table, features_.key(feature));
      key_table[slot] = features_.key(feature);
      first_lists[slot + 1] = level_counts_[feature];
      first_list_of[feature] = static_cast<uint32_t>(slot);
    }
    std::partial_sum(first_lists.begin(), first_lists.end(), first_lists.begin());
    for (uint32_t& slot : first_list_of) slot = first_lists[slot];

    std::string bytes;
    ByteWriter out(bytes);
    out.varint(kScheme);
    out.varint(graph_count_);
    out.varint(lists_kinds_ ? 1 : 0);
    classes_.write(out);
    out.array(key_table);
    out.array(first_lists);
    write_lists(first_list_of, first_lists.back(), out);
    return bytes;
  }

 private:
  void post(FeatureKey key, uint32_t levels) {
    const uint32_t feature = features_.number(key);
    if (feature == level_counts_.size()) level_counts_.push_back(0);
    level_counts_[feature] = std::max(level_counts_[feature], levels);
    postings_.push_back(
        {feature, static_cast<uint16_t>(graph_count_), static_cast<uint16_t>(levels)});
  }

  // A counting sort of the postings by list, which keeps each list's positions ascending.
  void write_lists(const std::vector<uint32_t>& first_list_of, size_t list_count, ByteWriter& out) {
    const auto for_each_entry = [&](auto&& visit) {
      for (const Posting& posting : postings_) {
        interrupt_.tick(posting.levels);
        const uint32_t first = first_list_of[posting.feature];
        for (uint32_t list = first; list < first + posting.levels; ++list) {
          visit(list, posting.position);
        }
      }
    };
    std::vector<uint32_t> ends(list_count + 1);
    for_each_entry([&](uint32_t list, uint16_t) { ++ends[list + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<uint16_t> positions(ends.back());
    for_each_entry([&](uint32_t list, uint16_t position) { positions[ends[list]++] = position; });
    postings_ = {};

    std::string lists;
    std::vector<uint32_t> starts(list_count);
    for (size_t list = 0; list < list_count; ++list) {
      const uint32_t begin = list == 0 ? 0 : ends[list - 1];
      interrupt_.tick(ends[list] - begin);
      starts[list] = static_cast<uint32_t>(lists.size() / 8);
      PostingList::write({positions.data() + begin, ends[list] - begin}, lists);
    }
    out.array(starts);
    out.array(lists);
  }

  const KindTable& table_;
  Interrupt& interrupt_;
  Classes classes_;
  std::vector<uint32_t> vertex_classes_;
  std::vector<uint32_t> edge_classes_;
  bool lists_kinds_;
  uint32_t graph_count_ = 0;
  SimpleGraphBuffer scratch_;
  FeatureCounter counter_;
  KeyNumbering features_;
  std::vector<uint32_t> level_counts_;
  std::vector<Posting> postings_;
};

std::vector<uint32_t> class_sizes(const std::vector<uint8_t>& class_of_kind, size_t classes) {
  std::vector<uint32_t> sizes(classes);
  for (const uint8_t number : class_of_kind) ++sizes[number];
  return sizes;
}

}  // namespace

std::string SegmentIndex::build(const KindTable& table, const PackedGraphs& graphs,
                                Interrupt& interrupt) {
  IndexBuilder builder(table, interrupt);
  for (uint32_t position = 0; position < graphs.size(); ++position) builder.add(graphs[position]);
  return builder.finish();
}

SegmentIndex::SegmentIndex(std::string bytes)
    : bytes_(std::make_unique<const std::string>(std::move(bytes))) {
  ByteReader in(*bytes_);
  if (const uint64_t scheme = in.varint(); scheme != kScheme) {
    fail(ErrorCode::data_loss, "stored data is damaged: an index has the unknown scheme {}",
         scheme);
  }
  graph_count_ = in.varint32();
  lists_kinds_ = in.varint() != 0;
  classes_ = Classes::read(in);
  vertex_class_sizes_ = class_sizes(classes_.of_vertex, Classes::kVertexClasses);
  edge_class_sizes_ = class_sizes(classes_.of_edge, Classes::kEdgeClasses);
  key_table_ = in.array<FeatureKey>();
  first_lists_ = in.array<uint32_t>();
  const auto starts = in.array<uint32_t>();
  const char* lists = in.array<char>().data();
  lists_.reserve(starts.size());
  for (const uint32_t start : starts) lists_.emplace_back(lists + size_t{8} * start);

  const auto deserves_bits = [&](const PostingList& list) {
    return !list.has_bits() && list.size() * kExpansionDensity > graph_count_;
  };
  expanded_.reset(std::ranges::count_if(lists_, deserves_bits), graph_count_);
  size_t row = 0;
  for (PostingList& list : lists_) {
    if (deserves_bits(list)) list = list.as_bits(expanded_[row++]);
  }
}

size_t SegmentIndex::memory_bytes() const {
  return bytes_->capacity() + lists_.size() * sizeof(PostingList) +
         expanded_.rows() * words_for(graph_count_) * sizeof(uint64_t) + classes_.of_vertex.size() +
         classes_.of_edge.size();
}

std::span<const PostingList> SegmentIndex::levels(FeatureKey key) const {
  const size_t slot = find_slot(key_table_, key);
  return {lists_.data() + first_lists_[slot], first_lists_[slot + 1] - first_lists_[slot]};
}

PostingList SegmentIndex::with(FeatureKey key, uint32_t times) const {
  const auto lists = levels(key);
  const uint32_t level = levels_reached(times) - 1;
  return level < lists.size() ? lists[level] : PostingList();
}

}  // namespace graphsieve
