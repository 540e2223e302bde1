// Work stealing by request. The tree is held as a list of pieces in depth-first order. A thread
// with none asks, and a busy one cuts the end off its own, so the new piece goes right behind it.
// Mappings wait in their piece, in bounded numbers, until the owner has passed on all before them.

#include "match/subgraph/work_sharing.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

namespace graphsieve {
namespace {

// About a millisecond: a shorter search would spend more on its recruits than they bring.
constexpr uint32_t kChecksBeforeRecruiting = 24;
constexpr size_t kImagesPerHandover = 1 << 13;
constexpr size_t kMostWaitingImages = 1 << 21;
constexpr auto kLongestOwnerWait = std::chrono::milliseconds(1);

// Thrown through a search that can add nothing to the answer.
struct Needless {};

struct Piece {
  Subtree subtree;
  bool is_taken = false;
  bool is_done = false;
  /// An earlier piece has as many mappings as the task wants.
  bool is_needless = false;
  std::vector<uint32_t> images;
};

// What the threads of one search share. A recruit that starts late finds it over and touches
// nothing else.
struct Team {
  std::mutex mutex;
  std::condition_variable changed;
  std::list<Piece> pieces{1};
  /// Idle members, less the pieces that wait for one.
  int demand = -1;
  std::atomic<bool> is_asked = false;
  size_t waiting_images = 0;
  unsigned recruits = 0;
  bool is_over = false;
  std::exception_ptr failure;
  /// Of a task that lists nothing.
  Count mappings;
  uint64_t nodes = 0;

  void add_demand(int change) { is_asked = (demand += change) > 0; }
  void end() {
    is_over = true;
    changed.notify_all();
  }
};

struct Job {
  const MatchTask& task;
  Interrupt& interrupt;
  Tally& tally;
  const std::function<SubtreeSearch(const SearchLane&)>& make_search;

  bool lists() const { return task.report == Report::first || task.report == Report::all; }
  bool is_enough(Count mappings) const {
    const uint64_t wanted = task.wants_one() ? 1 : task.limit;
    return mappings.overflowed() || (wanted != 0 && mappings.value() >= wanted);
  }
};

class Member final : MappingSink {
 public:
  Member(const Job& job, std::shared_ptr<Team> team, bool is_owner)
      : job_(job), team_(std::move(team)), is_owner_(is_owner), task_(job.task) {
    task_.sink = this;
  }

  void work() {
    const SearchLane lane{task_, interrupt_, tally_, team_->is_asked,
                          [this](Subtree subtree) { give(std::move(subtree)); }};
    SubtreeSearch search;
    while (take_piece()) {
      try {
        if (!search) search = job_.make_search(lane);
        search((*piece_)->subtree);
        hand_over();
      } catch (const Needless&) {
        images_.clear();
      } catch (...) {
        // The piece has a gap, so nothing behind it may be delivered.
        end_search();
        end_piece();
        throw;
      }
      end_piece();
    }
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  static void serve(const Job* job, const std::shared_ptr<Team>& team) {
    Lock lock(team->mutex);
    if (team->is_over) return;
    ++team->recruits;
    lock.unlock();
    std::exception_ptr failure;
    try {
      Member(*job, team, false).work();
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure && !team->failure) team->failure = failure;
    --team->recruits;
    team->end();
  }

  // Returns, locked, once `is_ready` or the search is over. The owner keeps up its duties.
  template <typename IsReady>
  Lock await(IsReady is_ready) {
    for (;;) {
      if (is_owner_) pass_on();
      Lock lock(team_->mutex);
      if (team_->is_over || is_ready()) return lock;
      lock.unlock();
      task_.crew->stand_aside([&] {
        Lock waiting(team_->mutex);
        const auto can_go_on = [&] { return team_->is_over || is_ready(); };
        if (!is_owner_) return team_->changed.wait(waiting, can_go_on);
        team_->changed.wait_for(waiting, kLongestOwnerWait, [&] {
          return can_go_on() || team_->pieces.front().is_done ||
                 !team_->pieces.front().images.empty();
        });
      });
      if (is_owner_) job_.interrupt.check_now();
    }
  }

  void end_search() {
    const Lock lock(team_->mutex);
    team_->end();
  }

  void ask() {
    const Lock lock(team_->mutex);
    team_->add_demand(1);
  }

  bool take_piece() {
    ask();
    std::list<Piece>::iterator piece;
    const Lock lock = await([&] {
      piece = std::ranges::find(team_->pieces, false, &Piece::is_taken);
      return piece != team_->pieces.end();
    });
    if (team_->is_over) return false;
    piece->is_taken = true;
    piece_ = piece;
    is_foremost_ = is_owner_ && piece == team_->pieces.begin();
    return true;
  }

  void give(Subtree subtree) {
    const Lock lock(team_->mutex);
    team_->pieces.insert(std::next(*piece_),
                         {.subtree = std::move(subtree), .is_needless = (*piece_)->is_needless});
    team_->add_demand(-1);
    team_->changed.notify_all();
  }

  void end_piece() {
    const Lock lock(team_->mutex);
    pool_count();
    if (job_.is_enough(tally_.mappings)) {
      for (auto later = *piece_; ++later != team_->pieces.end();) later->is_needless = true;
    }
    team_->nodes += tally_.nodes;
    tally_ = {};
    pooled_ = 0;
    (*piece_)->is_done = true;
    piece_.reset();
    team_->changed.notify_all();
  }

  void pool_count() {
    if (job_.lists()) return;
    const Count count = tally_.mappings;
    team_->mappings += count.overflowed() ? count : count.value() - pooled_;
    pooled_ = count.value();
    if (job_.is_enough(team_->mappings)) team_->end();
  }

  void look_up() {
    if (is_owner_) {
      job_.interrupt.check_now();
      // Until somebody joins, there is nothing to pool or to hear.
      if (++checks_ < kChecksBeforeRecruiting) return;
      while (task_.crew->recruit([job = &job_, team = team_] { serve(job, team); })) {
      }
      pass_on();
    } else {
      task_.crew->take_turns();
    }
    if (!images_.empty()) hand_over();
    const Lock lock(team_->mutex);
    pool_count();
    if (team_->is_over || (*piece_)->is_needless) throw Needless{};
  }

  void take(Mapping mapping) override {
    if (is_foremost_) {
      if (!deliver(mapping)) throw Needless{};
      return;
    }
    images_.insert(images_.end(), mapping.begin(), mapping.end());
    if (images_.size() >= kImagesPerHandover) hand_over();
  }

  void hand_over() {
    Piece& piece = **piece_;
    // The foremost piece must go on whatever those behind it have piled up.
    const Lock lock = await([&] {
      return images_.empty() || piece.is_needless || team_->waiting_images < kMostWaitingImages ||
             (&piece == &team_->pieces.front() && piece.images.empty());
    });
    if (team_->is_over || piece.is_needless) throw Needless{};
    if (images_.empty()) return;
    piece.images.insert(piece.images.end(), images_.begin(), images_.end());
    team_->waiting_images += images_.size();
    images_.clear();
    team_->changed.notify_all();
  }

  // For the owner. Returns whether the task wants more.
  bool deliver(Mapping images) {
    const size_t size = task_.pattern.shape.vertex_count();
    for (size_t first = 0; first < images.size(); first += size) {
      if (job_.is_enough(job_.tally.mappings)) break;
      job_.tally.mappings += 1;
      job_.task.sink->take(images.subspan(first, size));
    }
    if (!job_.is_enough(job_.tally.mappings)) return true;
    end_search();
    return false;
  }

  // For the owner: delivers what has nothing before it any more.
  void pass_on() {
    for (bool is_done = true; is_done;) {
      Lock lock(team_->mutex);
      if (team_->is_over) return;
      const auto front = team_->pieces.begin();
      const bool is_own = piece_ == front;
      const std::vector<uint32_t> images = std::exchange(front->images, {});
      team_->waiting_images -= images.size();
      is_done = front->is_done;
      if (is_done) team_->pieces.pop_front();
      if (team_->pieces.empty()) team_->end();
      if (is_done || !images.empty()) team_->changed.notify_all();
      lock.unlock();
      if (!images.empty() && !deliver(images)) return;
      if (is_own && !std::exchange(is_foremost_, true)) deliver(std::exchange(images_, {}));
    }
  }

  const Job& job_;
  const std::shared_ptr<Team> team_;
  const bool is_owner_;
  MatchTask task_;
  Interrupt interrupt_{[this] { look_up(); }};
  uint32_t checks_ = 0;

  std::optional<std::list<Piece>::iterator> piece_;
  /// The owner has the first piece, so its mappings need not wait.
  bool is_foremost_ = false;
  std::vector<uint32_t> images_;
  Tally tally_;
  /// How many of the tally's mappings the team has counted.
  uint64_t pooled_ = 0;
};

void disband(Team& team, const Job& job) {
  std::unique_lock lock(team.mutex);
  team.end();
  if (team.recruits != 0) {
    lock.unlock();
    job.task.crew->stand_aside([&] {
      std::unique_lock waiting(team.mutex);
      team.changed.wait(waiting, [&] { return team.recruits == 0; });
    });
    lock.lock();
  }
  Tally& tally = job.tally;
  tally.nodes += team.nodes;
  tally.mappings += team.mappings;
  if (!job.is_enough(tally.mappings)) return;
  tally.limited = !job.task.wants_one() && job.task.limit != 0;
  if (tally.limited || job.task.wants_one()) tally.mappings = tally.limited ? job.task.limit : 1;
}

}  // namespace

void search_shared(const MatchTask& task, Interrupt& interrupt, Tally& tally,
                   const std::function<SubtreeSearch(const SearchLane&)>& make_search) {
  // Conditions remember what they have tested, so they serve one thread.
  if (task.crew == nullptr || task.conditions != nullptr) {
    const std::atomic<bool> never = false;
    const SearchLane lane{task, interrupt, tally, never, nullptr};
    make_search(lane)({});
    return;
  }
  const Job job{task, interrupt, tally, make_search};
  const auto team = std::make_shared<Team>();
  try {
    Member(job, team, true).work();
  } catch (...) {
    disband(*team, job);
    throw;
  }
  disband(*team, job);
  if (team->failure) std::rethrow_exception(team->failure);
}

void visit_shared(Crew* crew, Interrupt& interrupt, uint32_t count,
                  const std::function<std::function<void(uint32_t)>(Interrupt&)>& make_visit) {
  Tally unused;
  const MatchTask task{.report = Report::count, .crew = crew};
  search_shared(task, interrupt, unused, [&](const SearchLane& lane) {
    // Here a subtree's two choices are the ends of a range.
    return [&lane, count, visit = make_visit(lane.interrupt)](const Subtree& subtree) {
      uint32_t next = subtree.choices.empty() ? 0 : subtree.choices[0];
      uint32_t end = subtree.choices.empty() ? count : subtree.choices[1];
      for (; next < end; ++next) {
        if (end - next > 1 && lane.is_asked.load(std::memory_order_relaxed)) {
          const uint32_t middle = next + (end - next) / 2;
          lane.give({.choices = {middle, std::exchange(end, middle)}});
        }
        lane.interrupt.tick();
        visit(next);
      }
    };
  });
}

}  // namespace graphsieve
