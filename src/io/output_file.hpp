#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

namespace corral {

/// A file that is written aside and renamed, so that a reader never finds half of it.
/// Throws std::runtime_error, with the path and the cause.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void append(std::string_view bytes);
  void overwrite(std::size_t position, std::string_view bytes);
  std::size_t size() const { return size_; }
  void finish();

 private:
  std::filesystem::path path_;
  std::filesystem::path partial_path_;
  std::ofstream stream_;
  std::size_t size_ = 0;
};

void write_file(const std::filesystem::path& path, std::string_view text);

/// Appends all of the text, or none.
void append_to_file(const std::filesystem::path& path, std::string_view text);

/// Returns once a file or folder, as it is now, would outlast a loss of power.
void make_durable(const std::filesystem::path& path);

/// Throws InputError.
std::string read_bytes(const std::filesystem::path& path);

/// Throws if writing to the stream has failed.
void check_written(const std::ostream& stream, const std::filesystem::path& path);

}  // namespace corral
