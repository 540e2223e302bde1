#include "graph/formats/file_set.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "graph/formats/encoding.h"
#include "graph/formats/fields.h"
#include "graph/formats/file_error.h"
#include "graph/formats/graphml.h"
#include "graph/formats/tu.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

// In a folder, a record's line carries the number of its file above these bits.
constexpr int kLineBits = 40;
constexpr uint64_t kMostSkipsTold = 10;

bool is_about_the_data(const fs::path& path) {
  return is_one_of(path.stem().string(), {"readme", "license", "licence", "copying"}) ||
         is_word(path.extension().string(), ".md");
}

std::vector<std::string> files_below(const std::string& folder, const ReadOptions& options) {
  std::vector<std::string> paths;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      const std::string name = entry->path().filename();
      std::error_code absent;
      if (name.starts_with('.') || name == "__MACOSX") {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file() && !is_about_the_data(entry->path()) &&
                 !fs::equivalent(entry->path(), options.vertex_table, absent)) {
        paths.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    refuse("{}: {}", error.path1().empty() ? folder : error.path1().string(),
           error.code().message());
  }
  std::ranges::sort(paths);
  std::vector<std::string> data_sets;
  for (const std::string& path : paths) {
    if (is_tu_data_set(path, options)) data_sets.push_back(*tu_prefix_of(path));
  }
  std::erase_if(paths, [&](const std::string& path) {
    return std::ranges::any_of(data_sets,
                               [&](const auto& prefix) { return is_tu_companion(path, prefix); });
  });
  return paths;
}

// Runs `step`, and sees to it that whatever goes wrong names a file.
template <typename Step>
auto naming_file(const std::string& name, Step step) {
  try {
    return placing_faults(
        name, [] { return 0; }, step);
  } catch (const std::bad_alloc&) {
    refuse_file(name, 0, "there is not enough memory to read it");
  }
}

FileRecord record_of_fault(const Error& error, const std::string& path, uint64_t file) {
  FileRecord record{.problem = error.what(), .line = file << kLineBits};
  // The message begins with the place, which a record keeps apart.
  const size_t colon = record.problem.find(": ", path.size());
  if (record.problem.starts_with(path + ':') && colon != std::string::npos) {
    const std::string line = record.problem.substr(path.size(), colon - path.size());
    record.line |= line.empty() ? 0 : parse_unsigned(line.substr(1)).value_or(0);
    record.problem.erase(0, colon + 2);
  }
  record.problem = mended_utf8(record.problem);
  return record;
}

}  // namespace

struct FileSet::OpenFile {
  Input input;
  const Format* format = nullptr;
  std::unique_ptr<Reader> reader;
  FileTraits traits;
  uint64_t records = 0;

  bool next(FileRecord& record) {
    return naming_file(input.name(), [&] { return reader->next(record); });
  }
};

FileSet::FileSet(const std::string& path, const Format* format, ReadOptions options)
    : name_(path), given_format_(format), options_(std::move(options)) {
  std::error_code unknown;
  is_folder_ = path != "-" && fs::is_directory(path, unknown);
  if (is_folder_) {
    paths_ = files_below(path, options_);
    for (const std::string& file : paths_) {
      if (const uint64_t size = fs::file_size(file, unknown); !unknown) stored_size_ += size;
    }
    while (!file_ && open_next()) {
    }
    if (!file_ && !ahead_.empty()) refuse("{}: {}", place(ahead_[0].line), ahead_[0].problem);
    if (!file_) refuse("{}: the folder has no file in a known format", path);
  } else {
    open(path);
    name_ = file_->input.name();
    stored_size_ = file_->input.stored_size();
  }
  traits_ = file_->traits;
  if (options_.overrides_direction) traits_.directed = options_.directed;
}

FileSet::~FileSet() = default;

void FileSet::open(const std::string& path) {
  auto file = std::make_unique<OpenFile>(OpenFile{Input::open(path), given_format_});
  if (file->format == nullptr) {
    file->format = naming_file(file->input.name(), [&] {
      return is_folder_ ? find_format(file->input, options_)
                        : &detect_format(file->input, options_);
    });
  }
  if (file->format == nullptr) return skip(path + ": skipped, as it is in no known format");
  const Format& format = *file->format;
  naming_file(file->input.name(), [&] {
    file->reader = format.open(file->input, options_);
    file->traits = file->reader->traits();
  });
  file->traits.holds_molecules |= format.holds_molecules;
  if (!file->traits.directed && format.direction != FormatDirection::open) {
    file->traits.directed = format.direction == FormatDirection::directed;
  }
  if (std::ranges::count(formats_, &format) == 0) formats_.push_back(&format);
  file_ = std::move(file);
}

void FileSet::skip(const std::string& reason) {
  if (++skipped_ <= kMostSkipsTold && options_.warn) options_.warn(reason);
}

// False if no file is left. The file may turn out to be one that is skipped, or a bad record.
bool FileSet::open_next() {
  if (opened_ == paths_.size()) {
    if (std::exchange(skipped_, 0) > kMostSkipsTold && options_.warn) {
      options_.warn(name_ + ": skipped more files in no known format");
    }
    return false;
  }
  const std::string& path = paths_[opened_++];
  try {
    open(path);
  } catch (const Error& error) {
    ahead_.push_back(record_of_fault(error, path, opened_));
  }
  return true;
}

// Reads a record of the open file, and at first two, to see whether it has only one.
void FileSet::read_ahead() {
  const std::string& path = paths_[opened_ - 1];
  bool has_more = true;
  try {
    for (FileRecord record; has_more && (ahead_.empty() || file_->records < 2);) {
      has_more = file_->next(record);
      if (!has_more) break;
      ++file_->records;
      check(record);
      record.line |= uint64_t{opened_} << kLineBits;
      ahead_.push_back(std::move(record));
    }
  } catch (const Error& error) {
    ahead_.push_back(record_of_fault(error, path, opened_));
    ++file_->records;
    has_more = false;
  }
  if (has_more) return;
  if (file_->records == 1) {
    std::string& id = ahead_.back().graph.id;
    if (id.empty() || (id == kStockGraphName && file_->format == &kGraphmlFormat))
      id = mended_utf8(fs::path(path).lexically_relative(name_).string());
  }
  bytes_of_closed_files_ += file_->input.stored_bytes_read();
  file_.reset();
}

bool FileSet::next_in_folder(FileRecord& record) {
  while (ahead_.empty()) {
    if (file_) {
      read_ahead();
    } else if (!open_next()) {
      return false;
    }
  }
  record = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

bool FileSet::next(FileRecord& record) {
  if (is_folder_) return next_in_folder(record);
  if (!file_->next(record)) return false;
  check(record);
  return true;
}

void FileSet::check(FileRecord& record) const {
  if (!record.problem.empty()) return;
  const bool is_molecule = record.graph.source.format != SourceText::Format::none;
  const bool directed =
      record.directed.value_or(file_->traits.directed.value_or(options_.directed));
  if (is_molecule != traits_.holds_molecules) {
    record.problem = is_molecule ? "a molecule cannot be read together with plain graphs"
                                 : "a plain graph cannot be read together with molecules";
  } else if (directed != options_.directed && !options_.overrides_direction && !is_molecule) {
    record.problem =
        fmt::format("the graph is {}directed, unlike the others; --{}directed reads all alike",
                    directed ? "" : "un", directed ? "un" : "");
  }
  if (!record.problem.empty()) record.graph = Graph{.id = std::move(record.graph.id)};
}

std::string FileSet::place(uint64_t line) const {
  const uint64_t file = line >> kLineBits;
  const std::string& name = file == 0 ? name_ : paths_.at(file - 1);
  line -= file << kLineBits;
  return line == 0 ? name : name + ':' + std::to_string(line);
}

uint64_t FileSet::stored_bytes_read() const {
  return bytes_of_closed_files_ + (file_ ? file_->input.stored_bytes_read() : 0);
}

}  // namespace graphsieve
