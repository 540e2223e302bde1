#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/rows.h"
#include "client/cpp/client.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

struct CheckFlags {
  bool rebuild_index = false;
  OutputFlag output;
};

class ProblemPrinter {
 public:
  explicit ProblemPrinter(Output output)
      : output_(output), rows_(output, {"collection", "problem"}) {}

  void add(const std::string& collection, const std::string& description) {
    ++count_;
    if (output_ == Output::table) {
      // As lines, since a table would cut them.
      print_file((collection.empty() ? "" : collection + ": ") + description + '\n');
      return;
    }
    (collection.empty() ? rows_.skip() : rows_.text(collection)).text(description).end();
    rows_.flush();
  }
  uint64_t count() const { return count_; }

 private:
  Output output_;
  Rows rows_;
  uint64_t count_ = 0;
};

Exit run(const CheckFlags& flags, const DatabaseFlags& database) {
  // The exit code is the verdict, also for `check | head`.
  outlive_reader();
  ProblemPrinter problems(flags.output.value());
  v1::DatabaseTotals totals;
  try {
    const Connection connection(database, flags.rebuild_index ? Access::write : Access::read);
    if (flags.rebuild_index) {
      tell("rebuilt the index of " + counted(connection->rebuild_index().graphs(), "graph"));
    }
    totals = connection->check([&](const v1::CheckProblem& problem) {
      problems.add(problem.collection(), problem.description());
    });
  } catch (const Error& error) {
    if (error.code() != ErrorCode::data_loss) throw;
    problems.add("", error.what());
  } catch (const CallError& error) {
    if (error.code() != grpc::DATA_LOSS) throw;
    problems.add("", error.what());
  }
  if (problems.count() == 0) {
    tell(fmt::format("checked {} in {}: no problem found", counted(totals.graphs(), "graph"),
                     counted(totals.collections(), "collection")));
    return Exit::done;
  }
  const bool may_rebuild = !flags.rebuild_index && totals.collections() != 0;
  tell_error(fmt::format(
      "graphsieve: found {}; {}", counted(problems.count(), "problem"),
      may_rebuild ? "try check --rebuild-index, or else restore a backup" : "restore a backup"));
  return Exit::error;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<CheckFlags>();
  Command command = program.subcommand("check", "Look for damage in the database",
                                       "  graphsieve check --db my.db\n"
                                       "  graphsieve check --db my.db --rebuild-index");
  command.flag("--rebuild-index", flags->rebuild_index,
               "First make the index anew from the stored graphs");
  flags->output.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(92, declare);

}  // namespace
}  // namespace graphsieve
