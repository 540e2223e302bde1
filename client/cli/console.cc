#include "client/cli/console.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <system_error>
#include <utility>

#include "client/cli/terminal.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";
constexpr std::string_view kCancelled = "\r\x1b[Kgraphsieve: cancelled\n";
// On each side of a mark, in bytes.
constexpr size_t kLongestContext = 36;

std::mutex screen_mutex;
bool shows_progress = false;
std::atomic<bool> outlives_reader = false;
std::atomic<bool> is_reader_lost = false;
// Worked out beforehand, as a signal handler can do next to nothing.
std::string_view last_words;

void write_error_stream(std::string_view text, bool is_progress) {
  const std::lock_guard lock(screen_mutex);
  const std::string line = std::string(shows_progress ? kEraseLine : "").append(text);
  std::fwrite(line.data(), 1, line.size(), stderr);
  shows_progress = is_progress;
}

// Dying by the signal itself tells a shell to end the loop or script that ran us.
void die_interrupted(int number) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, last_words.data(), last_words.size());
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void lose_reader() {
  is_reader_lost = true;
  if (!outlives_reader) _exit(0);
}

}  // namespace

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  last_words = kCancelled.substr(Terminal::of_messages().is_smart ? 0 : kEraseLine.size());
  if (std::signal(SIGINT, die_interrupted) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
}

void print(std::string_view results) {
  if (results.empty() || is_reader_lost) return;
  static const bool kSharesScreen = Terminal::of_results().is_terminal;
  std::unique_lock lock(screen_mutex, std::defer_lock);
  if (kSharesScreen) {
    lock.lock();
    if (std::exchange(shows_progress, false)) std::fputs(kEraseLine.data(), stderr);
  }
  if (std::fwrite(results.data(), 1, results.size(), stdout) != results.size() ||
      std::fflush(stdout) != 0) {
    if (errno == EPIPE) return lose_reader();
    fail(ErrorCode::unavailable, "cannot write the results: {}",
         std::generic_category().message(errno));
  }
}

void look_for_reader() {
  pollfd output{STDOUT_FILENO, 0, 0};
  if (poll(&output, 1, 0) == 1 && (output.revents & POLLERR) != 0) lose_reader();
}

void outlive_reader() { outlives_reader = true; }

bool has_lost_reader() { return is_reader_lost; }

void print_file(std::string_view text) {
  static const bool kIsTerminal = Terminal::of_results().is_terminal;
  if (!kIsTerminal) return print(text);
  std::string safe;
  while (!text.empty()) {
    const size_t length = std::min(text.find_first_of("\n\t"), text.size());
    safe.append(printable(text.substr(0, length))).append(text.substr(length, 1));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  print(safe);
}

void tell(std::string_view message) { write_error_stream(printable(message) + '\n', false); }

void tell_error(std::string_view message) {
  write_error_stream(Terminal::of_messages().red(printable(message)) + '\n', false);
}

void tell_hint(std::string_view subject, std::string_view hint) {
  write_error_stream(fmt::format("{}{} {}\n", printable(subject),
                                 Terminal::of_messages().yellow("hint:"), printable(hint)),
                     false);
}

void point_at(std::string_view text, size_t offset) {
  std::string spaced(text);
  std::ranges::replace(spaced, '\t', ' ');
  std::string before = spaced.substr(0, offset);
  before.erase(0, before.find_last_of("\r\n") + 1);
  if (before.size() > 2 * kLongestContext) {
    size_t cut = before.size() - kLongestContext;
    while ((before[cut] & 0xc0) == 0x80) ++cut;
    before.replace(0, cut, "...");
  }
  const std::string after = spaced.substr(offset, spaced.find_first_of("\r\n", offset) - offset);
  tell("  " + before +
       shortened(after, std::max(kLongestContext / 2, 2 * kLongestContext - before.size())));
  tell_error(std::string(2 + width_of(printable(before)), ' ') + '^');
}

void show_progress(std::string_view line) {
  const Terminal terminal = Terminal::of_messages();
  // A line that wrapped could not be replaced.
  if (terminal.is_smart)
    write_error_stream(fitted(printable(line), terminal.width - 1), !line.empty());
}

std::string grouped(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(uint64_t number, std::string_view noun, std::string_view plural) {
  if (number == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", grouped(number), noun)
                        : fmt::format("{} {}", grouped(number), plural);
}

}  // namespace graphsieve
