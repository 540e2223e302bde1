#include "client/cli/ingest_report.h"

#include <fmt/core.h>

#include "client/cli/console.h"

namespace graphsieve {
namespace {

// Each bad record is named. Warnings and ids that exist come by the thousand and are all alike.
constexpr uint64_t kMostAlike = 20;
constexpr uint64_t kBarWidth = 30;

}  // namespace

IngestReport::~IngestReport() { show_progress(""); }

double IngestReport::seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

void IngestReport::tell_notice(const v1::RecordNotice& notice) {
  const bool is_existing = notice.kind() == v1::RecordNotice::KIND_EXISTS;
  const bool is_warning = notice.kind() == v1::RecordNotice::KIND_WARNING;
  if ((is_existing && ++existing_ > kMostAlike) || (is_warning && ++warnings_ > kMostAlike)) return;
  tell(fmt::format("{}: {}{}", file_.place(notice.line()), is_warning ? "warning: " : "",
                   notice.message()));
}

void IngestReport::add(const v1::IngestResponse& response) {
  for (const v1::RecordNotice& notice : response.notices()) tell_notice(notice);
  total_.set_stored(total_.stored() + response.stored());
  total_.set_replaced(total_.replaced() + response.replaced());
  total_.set_skipped(total_.skipped() + response.skipped());
  total_.set_rejected(total_.rejected() + response.rejected());
  total_.set_vertices(total_.vertices() + response.vertices());
  total_.set_edges(total_.edges() + response.edges());

  std::string bar;
  if (const uint64_t size = file_.input().stored_size(); size != 0) {
    const uint64_t done = std::min(bytes_read_.load(), size);
    bar = fmt::format("[{:<{}}] {:3}%  ", std::string(kBarWidth * done / size, '#'), kBarWidth,
                      100 * done / size);
  }
  show_progress(fmt::format("{}{}, {:.0f} a second", bar, counted(records(), "record"),
                            static_cast<double>(records()) / seconds()));
}

void IngestReport::conclude() const {
  const std::string& name = file_.input().name();
  if (existing_ > kMostAlike) {
    tell(
        fmt::format("{}: and {}", name,
                    counted(existing_ - kMostAlike, "more id that exists", "more ids that exist")));
  }
  if (warnings_ > kMostAlike) {
    tell(fmt::format("{}: and {}", name, counted(warnings_ - kMostAlike, "more warning")));
  }
  const bool has_molecules = collection_.content() == v1::CONTENT_MOLECULES;
  const char* direction = collection_.directed() ? ", directed" : ", undirected";
  std::string formats;
  for (const Format* format : file_.input().formats()) {
    formats.append(formats.empty() ? "" : " and ").append(format->name);
  }
  std::string line = fmt::format("{} ({}{}): stored {}, {} and {} in \"{}\" in {:.1f} s", name,
                                 formats, has_molecules ? "" : direction,
                                 counted(total_.stored(), has_molecules ? "molecule" : "graph"),
                                 has_molecules ? counted(total_.vertices(), "atom")
                                               : counted(total_.vertices(), "vertex", "vertices"),
                                 counted(total_.edges(), has_molecules ? "bond" : "edge"),
                                 collection_.name(), seconds());
  if (!has_molecules) line += "; " + file_.census().summary();
  const auto mention = [&](uint64_t number, const char* fate) {
    if (number != 0) line += "; " + counted(number, fate, fate);
  };
  mention(total_.replaced(), "replaced");
  mention(total_.skipped(), "skipped");
  mention(total_.rejected(), "rejected");
  tell(line);
}

}  // namespace graphsieve
