#include "graph/formats/arg.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "graph/error.h"

namespace graphsieve {
namespace {

// The 16-bit little-endian words of an input.
class WordStream {
 public:
  explicit WordStream(Input& input) : input_(input) {}

  bool is_at_end() {
    if (bytes_.empty()) bytes_ = input_.read();
    return bytes_.empty();
  }
  uint64_t bytes_read() const { return bytes_read_; }

  /// False if less than a word is left.
  bool next(uint32_t& word) {
    word = 0;
    for (const int shift : {0, 8}) {
      if (is_at_end()) return false;
      word |= uint32_t{static_cast<uint8_t>(bytes_[0])} << shift;
      bytes_.remove_prefix(1);
      ++bytes_read_;
    }
    return true;
  }

 private:
  Input& input_;
  std::string_view bytes_;
  uint64_t bytes_read_ = 0;
};

// As much of a file as makes sense.
struct Parsed {
  Graph graph;
  std::string problem;
  bool is_cut_short = false;
};

Parsed parse(Input& input, bool labelled) {
  WordStream words(input);
  GraphBuilder builder;
  uint32_t vertices = 0;
  const auto stop = [&](std::string problem, bool is_cut_short) {
    Graph graph = builder.finish();
    return Parsed{std::move(graph), std::move(problem), is_cut_short};
  };
  const auto cut_short = [&](std::string_view part, uint32_t vertex) {
    return stop(fmt::format("the file ends at byte {}, within the {} of vertex {} of {}",
                            words.bytes_read(), part, vertex, vertices),
                true);
  };
  const auto tag_of = [&](uint32_t label) { return labelled ? Tag(std::to_string(label)) : Tag(); };

  if (!words.next(vertices)) return stop("the file ends before its vertex count", true);
  uint32_t label = 0;
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    if (labelled && !words.next(label)) return cut_short("label", vertex);
    builder.add_vertex(tag_of(label));
  }
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    uint32_t degree = 0;
    if (!words.next(degree)) return cut_short("edges", vertex);
    for (uint32_t target = 0; degree > 0; --degree) {
      if (!words.next(target)) return cut_short("edges", vertex);
      if (target >= vertices) {
        return stop(
            fmt::format("byte {}: edge {}-{} names vertex {}, but the graph has {} vertices",
                        words.bytes_read() - 2, vertex, target, target, vertices),
            false);
      }
      if (labelled && !words.next(label)) return cut_short("edges", vertex);
      builder.add_edge(vertex, target, tag_of(label));
    }
  }
  if (words.is_at_end()) return stop({}, false);
  return stop(fmt::format("byte {}: more follows the edges of the last of {} vertices",
                          words.bytes_read(), vertices),
              false);
}

class ArgReader final : public Reader {
 public:
  ArgReader(Input& input, const ReadOptions& options, bool labelled)
      : input_(input), options_(options), labelled_(labelled) {}

  bool next(FileRecord& record) override {
    if (std::exchange(is_read_, true)) return false;
    record = {};
    Parsed parsed = parse(input_, labelled_);
    if (!parsed.problem.empty()) {
      record.problem = fmt::format("{} (if it has {}labels, use --format {})", parsed.problem,
                                   labelled_ ? "no " : "", labelled_ ? "arg" : "arg-labelled");
      return true;
    }
    record.graph = std::move(parsed.graph);
    const size_t repeats = options_.directed ? 0 : merge_repeated_edges(record.graph, false);
    if (repeats != 0 && options_.warn) {
      options_.warn(fmt::format("{}: merged {} edge{} that only a direction told from another",
                                input_.name(), repeats, repeats == 1 ? "" : "s"));
    }
    return true;
  }

 private:
  Input& input_;
  const ReadOptions& options_;
  bool labelled_;
  bool is_read_ = false;
};

// The database numbers its pairs .A00 and .B00 to .A99 and .B99.
bool is_database_extension(const std::string& extension) {
  return extension.size() == 4 && (extension[1] == 'a' || extension[1] == 'b') &&
         std::isdigit(static_cast<uint8_t>(extension[2])) != 0 &&
         std::isdigit(static_cast<uint8_t>(extension[3])) != 0;
}

// The format has no mark, so the sample must parse.
template <bool kLabelled>
bool recognises(const FileSample& sample) {
  if (sample.bytes.find('\0') == std::string_view::npos) return false;
  const auto parse_sample = [&](bool labelled) {
    Input input = Input::from_bytes({}, std::string(sample.bytes));
    return parse(input, labelled);
  };
  Parsed parsed = parse_sample(kLabelled);
  if (!parsed.is_cut_short) return parsed.problem.empty();
  if (sample.is_whole) {
    // A damaged file of the database should hear what is wrong with it.
    return is_database_extension(sample.extension) && !parse_sample(!kLabelled).problem.empty();
  }
  // Text in UTF-16 can pass for the start of a graph, but for one full of parallel edges.
  for (Edge& edge : parsed.graph.edges) edge.tag = 0;
  return !parsed.graph.edges.empty() && merge_repeated_edges(parsed.graph, true) == 0;
}

template <bool kLabelled>
std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<ArgReader>(input, options, kLabelled);
}

}  // namespace

const Format kArgFormat{"arg", FormatDirection::directed, recognises<false>, open<false>};
const Format kLabelledArgFormat{"arg-labelled", FormatDirection::directed, recognises<true>,
                                open<true>};

}  // namespace graphsieve
