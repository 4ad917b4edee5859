#include "src/io/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include "src/base/errors.hpp"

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

void append_to_file(const std::filesystem::path& path, std::string_view text) {
  std::error_code ignored;
  const std::uintmax_t length = std::filesystem::file_size(path, ignored);
  std::ofstream stream(path, std::ios::binary | std::ios::app);
  stream << text;
  stream.close();
  if (stream) return;
  const int cause = errno;
  std::filesystem::resize_file(path, length, ignored);
  errno = cause;
  check_written(stream, path);
}

void make_durable(const std::filesystem::path& path) {
  const int file = open(path.c_str(), O_RDONLY);
  // Some file systems cannot do it, which is no reason to stop.
  const int error =
      file >= 0 && fsync(file) != 0 && errno != EINVAL && errno != ENOTSUP ? errno : 0;
  if (file >= 0) close(file);
  if (error != 0)
    throw std::runtime_error(path.string() + ": cannot be written: " + std::strerror(error));
}

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path.string() + ": cannot be read: " + std::strerror(errno));
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace corral
