#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/terminal.h"
#include "client/cli/whole_file.h"
#include "client/cpp/client.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr size_t kPieceBytes = 1 << 20;

struct BackupFlags {
  std::string path;
  bool overwrite = false;
};

// Shows the bytes that have passed, for as long as it lives.
class Transfer {
 public:
  ~Transfer() { show_progress(""); }

  void add(size_t bytes) {
    bytes_ += bytes;
    show_progress(grouped(bytes_ / 1'000'000) + " MB");
  }
  std::string summary(const v1::DatabaseTotals& totals) const {
    return fmt::format("{} in {} ({})", counted(totals.graphs(), "graph"),
                       counted(totals.collections(), "collection"), counted(bytes_, "byte"));
  }

 private:
  uint64_t bytes_ = 0;
};

// Unlike results, a backup that its reader leaves unread has failed.
void write_to_output(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() ||
      std::fflush(stdout) != 0) {
    fail_on_errno("write", "the backup");
  }
}

Exit back_up(const BackupFlags& flags, const DatabaseFlags& database) {
  std::optional<WholeFile> file;
  if (flags.path != "-") {
    file.emplace(flags.path, flags.overwrite);
  } else if (Terminal::of_results().is_terminal) {
    throw UsageError("a backup is not text; name a file, or redirect standard output");
  }
  Transfer transfer;
  const auto totals = Connection(database, Access::read)->backup([&](std::string_view bytes) {
    file ? file->append(bytes) : write_to_output(bytes);
    transfer.add(bytes.size());
  });
  if (file) file->finish();
  tell("backed up " + transfer.summary(totals));
  return Exit::done;
}

Exit restore(const BackupFlags& flags, const DatabaseFlags& database) {
  const bool is_piped = flags.path == "-";
  if (is_piped && isatty(STDIN_FILENO) != 0) {
    throw UsageError("a backup is not text; name a file, or redirect standard input");
  }
  const std::string name = is_piped ? "standard input" : flags.path;
  const std::unique_ptr<FILE, int (*)(FILE*)> file(
      is_piped ? stdin : std::fopen(flags.path.c_str(), "rb"), std::fclose);
  if (!file) fail_on_errno("read", name);
  Transfer transfer;
  const auto next = [&](std::string& bytes) {
    bytes.resize(kPieceBytes);
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (std::ferror(file.get()) != 0) fail_on_errno("read", name);
    transfer.add(bytes.size());
    return !bytes.empty();
  };
  v1::RestoreOptions options;
  options.set_overwrite(flags.overwrite);
  try {
    const auto totals = Connection(database, Access::restore)->restore(options, next);
    tell("restored " + transfer.summary(totals));
  } catch (const CallError& error) {
    if (error.code() != grpc::INVALID_ARGUMENT) throw;
    refuse("{}: {}; nothing was restored", name, error.what());
  }
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<BackupFlags>();

  Command saving = program.subcommand("backup", "Write the whole database to one file",
                                      "  graphsieve backup monday.backup --db my.db\n"
                                      "  graphsieve backup monday.backup --server localhost:50051");
  saving.text("FILE", flags->path, "Where to write; - is standard output").required();
  saving.flag("--overwrite", flags->overwrite, "Replace the file if it exists");
  database.declare(saving);
  saving.runs([flags, &database] { return back_up(*flags, database); });

  Command restoring =
      program.subcommand("restore", "Make the database what a backup holds",
                         "  graphsieve restore monday.backup --db new.db\n"
                         "  graphsieve restore monday.backup --server localhost:50051 --overwrite");
  restoring.text("FILE", flags->path, "The backup; - is standard input").required();
  restoring.flag("--overwrite", flags->overwrite,
                 "Discard all that the database holds, also collections that the backup lacks");
  database.declare(restoring);
  restoring.runs([flags, &database] { return restore(*flags, database); });
}

const Commands kEnlisted(94, declare);

}  // namespace
}  // namespace graphsieve
