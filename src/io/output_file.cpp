#include "src/io/output_file.hpp"

#include <cstring>

namespace corral {

void check_written(const std::ostream& stream, const std::filesystem::path& path) {
  if (stream) return;
  throw std::runtime_error(path.string() + ": cannot be written: " + std::strerror(errno));
}

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)),
      partial_path_(path_.string() + ".partial"),
      stream_(partial_path_, std::ios::binary) {
  check_written(stream_, path_);
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  std::filesystem::remove(partial_path_, ignored);
}

void OutputFile::append(std::string_view bytes) {
  stream_ << bytes;
  size_ += bytes.size();
  check_written(stream_, path_);
}

void OutputFile::overwrite(std::size_t position, std::string_view bytes) {
  stream_.seekp(static_cast<std::streamoff>(position)) << bytes;
  check_written(stream_.seekp(0, std::ios::end), path_);
}

void OutputFile::finish() {
  stream_.close();
  check_written(stream_, path_);
  std::filesystem::rename(partial_path_, path_);
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  OutputFile file(path);
  file.append(text);
  file.finish();
}

}  // namespace corral
