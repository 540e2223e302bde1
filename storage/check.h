#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "storage/database.h"

namespace graphsieve {

struct Problem {
  /// Empty for a problem of a file, or of the whole database.
  std::string collection;
  std::string description;
};

/// Looks for damage in a database as it is on the disk now. It opens the folder afresh, so nothing
/// that only survives in memory can hide a fault. It changes nothing, and writes go on.
class Check {
 public:
  explicit Check(const Database& database);

  /// What it checks. Empty if the folder does not open, which is then its one problem.
  const std::vector<Snapshot>& collections() const { return collections_; }

  size_t step_count() const { return steps_.size(); }
  /// Steps may run side by side. Damage is returned, not thrown.
  std::vector<Problem> run(size_t step, Interrupt& interrupt) const;

 private:
  class Findings;
  struct Step {
    std::string collection;
    /// Goes before each description.
    std::string place;
    std::function<void(Findings&, Interrupt&)> run;
  };

  static void check_totals(const Snapshot& snapshot, Findings& findings, Interrupt& interrupt);
  static void check_ids(const Snapshot& snapshot, Findings& findings, Interrupt& interrupt);
  static bool check_parts(const Snapshot& snapshot, const SegmentInfo& segment, Findings& findings,
                          Interrupt& interrupt);
  static void check_segment(const Snapshot& snapshot, const SegmentInfo& segment,
                            Findings& findings, Interrupt& interrupt);
  void check_catalog(Findings& findings, Interrupt& interrupt) const;

  std::unique_ptr<Database> reader_;
  std::vector<Snapshot> collections_;
  std::vector<Step> steps_;
};

}  // namespace graphsieve
