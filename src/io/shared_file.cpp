#include "src/io/shared_file.hpp"

#include <random>

#include "src/parallel/ranks.hpp"

namespace corral {

namespace fs = std::filesystem;

SharedFile::SharedFile(fs::path path, const std::function<void(const fs::path&)>& create)
    : path_(std::move(path)) {
  // NFS remembers which file a name stood for, so another node must never see one twice.
  const bool is_alone = ranks::count() == 1;
  const std::string mark =
      is_alone ? "" : '.' + std::to_string(ranks::of_root(std::random_device()()));
  aside_ = partial_path(path_.string() + mark);
  try {
    ranks::on_root([&] { create(aside_); });
    const auto mode = is_alone ? WritableFile::Mode::extend : WritableFile::Mode::shared;
    ranks::together([&] { file_.emplace(aside_, mode, path_); });
  } catch (const std::exception&) {
    discard();
    throw;
  }
}

SharedFile::~SharedFile() { discard(); }

void SharedFile::discard() const {
  std::error_code ignored;
  if (ranks::is_root()) fs::remove(aside_, ignored);
}

void SharedFile::finish(const fs::path& earlier) {
  ranks::together([&] {
    file_->make_durable();
    file_.reset();
  });
  ranks::on_root([&] {
    if (!earlier.empty() && fs::exists(path_)) fs::rename(path_, earlier);
    fs::rename(aside_, path_);
  });
}

}  // namespace corral
