#include "storage/replacement.h"

#include "graph/error.h"

namespace graphsieve {

Replacement::Replacement(Database& database, Of of) : database_(database), of_(of) {
  {
    const std::lock_guard lock(database.write_mutex_);
    database.check_is_writer();
    check_may_replace();
    if (database.is_being_replaced_) {
      fail(ErrorCode::failed_precondition, "{} is being restored or rebuilt already; wait for that",
           database.path().string());
    }
    database.is_being_replaced_ = true;
    database.is_being_rebuilt_ = of == Of::itself;
  }
  try {
    // It is only written to, so a cache would hold nothing that is wanted again.
    const DatabaseOptions options{Access::create, 0, database.options().segment_graphs};
    staged_.reset(new Database(database.folder_.staging_path(), options, database.next_number_));
  } catch (...) {
    end();
    throw;
  }
}

Replacement::~Replacement() { end(); }

void Replacement::end() {
  if (staged_) staged_->state()->store->retire();
  staged_.reset();
  std::error_code ignored;
  std::filesystem::remove_all(database_.folder_.staging_path(), ignored);
  const std::lock_guard lock(database_.write_mutex_);
  database_.is_being_replaced_ = false;
  database_.is_being_rebuilt_ = false;
}

void Replacement::check_may_replace() const {
  if (of_ != Of::nothing) return;
  const auto now = database_.state();
  const bool is_damaged = !now->store && !database_.folder_.is_new();
  if (!is_damaged && now->collections.empty()) return;
  fail(ErrorCode::already_exists,
       "{} is not empty: it has {}; restore into a new folder, or discard all that it has with "
       "--overwrite",
       database_.path().string(),
       is_damaged ? "damaged data"
                  : fmt::format("the collection \"{}\"{}", now->collections.begin()->first,
                                now->collections.size() > 1 ? " and more" : ""));
}

void Replacement::commit(const std::function<void()>& last_word) {
  const std::filesystem::path data = staged_->folder_.data_path();
  staged_.reset();

  const std::lock_guard lock(database_.write_mutex_);
  check_may_replace();
  if (const auto old = database_.state()->store) old->retire();
  last_word();
  database_.folder_.replace_data(data);
  for (const auto& entry : database_.state()->collections) {
    database_.replaced_.insert(entry.second->number);
  }
  database_.adopt(Store::open_for_writing(database_.folder_));
}

}  // namespace graphsieve
