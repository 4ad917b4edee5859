#pragma once

#include <functional>
#include <optional>

#include "src/io/output_file.hpp"

namespace corral {

/// A file of which each rank writes a part. It is written aside, and has its name only once it is
/// whole and on the disk. All but `write` is collective.
class SharedFile {
 public:
  /// The first rank calls create(aside), which makes the file.
  SharedFile(std::filesystem::path path,
             const std::function<void(const std::filesystem::path& aside)>& create);
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  void write(std::int64_t position, std::string_view bytes) { file_->write(position, bytes); }

  /// A file that has the name already takes the name `earlier`, if that is given.
  void finish(const std::filesystem::path& earlier = {});

 private:
  void discard() const;

  std::filesystem::path path_;
  std::filesystem::path aside_;
  std::optional<WritableFile> file_;
};

}  // namespace corral
