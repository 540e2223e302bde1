#pragma once

#include <map>

#include "client/cli/command.h"
#include "client/cli/connection.h"

namespace graphsieve {

/// A file that defines commands enlists them with one constant of this type.
class Commands {
 public:
  /// `database` outlives the program's run.
  using Declare = void (*)(Command& program, DatabaseFlags& database);

  /// The help lists commands in order of `rank`.
  Commands(int rank, Declare declare) { enlisted().emplace(rank, declare); }

  static void declare_all(Command& program, DatabaseFlags& database) {
    for (const auto& entry : enlisted()) entry.second(program, database);
  }

 private:
  static std::multimap<int, Declare>& enlisted() {
    static std::multimap<int, Declare> all;
    return all;
  }
};

}  // namespace graphsieve
