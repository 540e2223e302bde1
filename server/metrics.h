#pragma once

#include <memory>
#include <string>

#include "server/call_record.h"

namespace graphsieve {

class Admission;
class Database;

/// What a server tells Prometheus; docs/operations.md lists it. No metric names a collection, since
/// reading them needs no token. Safe to call from many threads.
class Metrics {
 public:
  /// What is given must outlive this. `database` may be null.
  Metrics(const Database* database, const Admission& queries, const Admission& transfers);
  ~Metrics();

  void count(const CallRecord& record);
  /// In Prometheus's text format.
  std::string text() const;

 private:
  struct Families;
  const Database* database_;
  const Admission& queries_;
  const Admission& transfers_;
  std::unique_ptr<Families> families_;
};

}  // namespace graphsieve
