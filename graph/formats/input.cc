#include "graph/formats/input.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "graph/formats/file_error.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

constexpr size_t kBlockBytes = 128 << 10;
constexpr std::string_view kGzipMark = "\x1f\x8b\x08";
constexpr std::string_view kZstdMark = "\x28\xb5\x2f\xfd";

[[noreturn]] void refuse_unreadable(const std::string& name) {
  refuse_file(name, 0, "{}", std::generic_category().message(errno));
}

}  // namespace

class Input::Source {
 public:
  /// Gives `first`, then whatever `descriptor` has, if it is not -1.
  Source(std::string name, int descriptor, std::string first, uint64_t size)
      : stored_size(size),
        name_(std::move(name)),
        descriptor_(descriptor),
        block_(std::move(first)) {}

  ~Source() {
    if (descriptor_ > STDIN_FILENO) close(descriptor_);
    if (packing_ == Packing::gzip) inflateEnd(&gzip_);
    ZSTD_freeDStream(zstd_);
  }

  std::string_view read() {
    if (packing_ == Packing::unknown) detect_packing();
    if (packing_ != Packing::none) return unpack();
    if (unread_.empty()) fetch();
    return std::exchange(unread_, {});
  }

  const uint64_t stored_size;
  uint64_t stored_bytes_read = 0;

 private:
  enum class Packing { unknown, none, gzip, zstd };

  bool append_from_file() {
    if (descriptor_ < 0) return false;
    const size_t before = block_.size();
    block_.resize(before + kBlockBytes);
    ssize_t size = 0;
    do {
      size = ::read(descriptor_, block_.data() + before, kBlockBytes);
    } while (size < 0 && errno == EINTR);
    if (size < 0) refuse_unreadable(name_);
    block_.resize(before + size);
    stored_bytes_read += size;
    return size != 0;
  }

  bool fetch() {
    block_.clear();
    append_from_file();
    unread_ = block_;
    return !unread_.empty();
  }

  void detect_packing() {
    while (block_.size() < kZstdMark.size() && append_from_file()) {
    }
    unread_ = block_;
    packing_ = Packing::none;
    if (unread_.starts_with(kGzipMark)) {
      if (inflateInit2(&gzip_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
      packing_ = Packing::gzip;
    } else if (unread_.starts_with(kZstdMark)) {
      zstd_ = ZSTD_createDStream();
      if (zstd_ == nullptr) throw std::bad_alloc();
      packing_ = Packing::zstd;
    }
    if (packing_ != Packing::none) output_.resize(kBlockBytes);
  }

  // What is packed too tightly is held back, so a bomb is refused before any of it is parsed.
  std::string_view unpack() {
    unpacked_.clear();
    for (size_t packed = 0; unpacked_.empty() || unpacked_.size() > kTightestPacking * packed;) {
      if (unpacked_.size() > kMostTightlyPackedBytes) {
        refuse_file(name_, 0,
                    "{} MB of it are packed more than {}-fold, as in a compression bomb; if it is "
                    "none, "
                    "unpack it first",
                    kMostTightlyPackedBytes >> 20, kTightestPacking);
      }
      if (unread_.empty() && !output_was_full_ && !fetch()) {
        if (is_within_frame_ && unpacked_.empty()) {
          refuse_file(name_, 0, "the compressed data ends early");
        }
        break;
      }
      packed += unread_.size();
      const size_t size = packing_ == Packing::gzip ? inflate_some() : decompress_some();
      packed -= unread_.size();
      output_was_full_ = is_within_frame_ && size == output_.size();
      unpacked_.append(output_, 0, size);
    }
    return unpacked_;
  }

  size_t inflate_some() {
    gzip_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(unread_.data()));
    gzip_.avail_in = unread_.size();
    gzip_.next_out = reinterpret_cast<Bytef*>(output_.data());
    gzip_.avail_out = output_.size();
    const int result = inflate(&gzip_, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) {
      refuse_file(name_, 0, "the gzip data is damaged ({})",
                  gzip_.msg != nullptr ? gzip_.msg : "?");
    }
    unread_.remove_prefix(unread_.size() - gzip_.avail_in);
    is_within_frame_ = result != Z_STREAM_END;
    // Another member may follow.
    if (!is_within_frame_) inflateReset(&gzip_);
    return output_.size() - gzip_.avail_out;
  }

  size_t decompress_some() {
    ZSTD_inBuffer in{unread_.data(), unread_.size(), 0};
    ZSTD_outBuffer out{output_.data(), output_.size(), 0};
    const size_t result = ZSTD_decompressStream(zstd_, &out, &in);
    if (ZSTD_isError(result) != 0) {
      refuse_file(name_, 0, "the zstd data is damaged ({})", ZSTD_getErrorName(result));
    }
    unread_.remove_prefix(in.pos);
    is_within_frame_ = result != 0;
    return out.pos;
  }

  std::string name_;
  int descriptor_;
  std::string block_;
  std::string_view unread_;
  std::string output_;
  std::string unpacked_;
  Packing packing_ = Packing::unknown;
  bool is_within_frame_ = false;
  bool output_was_full_ = false;
  z_stream gzip_{};
  ZSTD_DStream* zstd_ = nullptr;
};

Input::Input(std::string name, std::unique_ptr<Source> source)
    : name_(std::move(name)), source_(std::move(source)) {}

Input::Input(Input&&) noexcept = default;
Input::~Input() = default;

Input Input::open(const std::string& path) {
  const bool is_standard_input = path == "-";
  const std::string name = is_standard_input ? "standard input" : path;
  const int descriptor =
      is_standard_input ? STDIN_FILENO : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status {};
  if (descriptor < 0 || fstat(descriptor, &status) != 0) refuse_unreadable(name);
  const uint64_t size = S_ISREG(status.st_mode) ? status.st_size : 0;
  return {name, std::make_unique<Source>(name, descriptor, "", size)};
}

std::optional<Input> Input::open_if_present(const std::string& path) {
  if (path != "-" && access(path.c_str(), F_OK) != 0) return std::nullopt;
  return open(path);
}

Input Input::from_bytes(std::string name, std::string bytes) {
  auto source = std::make_unique<Source>(name, -1, std::move(bytes), 0);
  return {std::move(name), std::move(source)};
}

std::string_view Input::peek(size_t size) {
  while (peeked_.size() < size) {
    const std::string_view more = source_->read();
    if (more.empty()) break;
    peeked_ += more;
  }
  return std::string_view(peeked_).substr(0, size);
}

std::string_view Input::read() {
  if (peeked_.empty()) return source_->read();
  handed_out_ = std::exchange(peeked_, {});
  return handed_out_;
}

uint64_t Input::stored_size() const { return source_->stored_size; }
uint64_t Input::stored_bytes_read() const { return source_->stored_bytes_read; }

}  // namespace graphsieve
