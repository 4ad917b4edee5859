#pragma once
// Writing files. All of this throws std::runtime_error, with the path and the cause.

#include <filesystem>
#include <string_view>

namespace corral {

/// An open file that is written by position.
class WritableFile {
 public:
  enum class Mode {
    create,
    extend,
    shared,  ///< It exists, and other processes write other parts of it.
  };

  /// Messages call it `name`.
  WritableFile(const std::filesystem::path& path, Mode mode, std::filesystem::path name);
  ~WritableFile();
  WritableFile(const WritableFile&) = delete;
  WritableFile& operator=(const WritableFile&) = delete;

  void write(std::int64_t position, std::string_view bytes);
  /// Returns once what was written would outlast a loss of power.
  void make_durable();

 private:
  std::filesystem::path name_;
  bool is_shared_;
  int descriptor_;
};

/// Where a file is written until it is whole.
std::filesystem::path partial_path(const std::filesystem::path& path);

/// A file that is written aside, flushed to the disk and renamed, so that a reader never finds half
/// of it.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void append(std::string_view bytes);
  void overwrite(std::int64_t position, std::string_view bytes) { file_.write(position, bytes); }
  std::int64_t size() const { return size_; }
  void finish();

 private:
  std::filesystem::path path_;
  WritableFile file_;
  std::int64_t size_ = 0;
};

void write_file(const std::filesystem::path& path, std::string_view text);

/// Leaves a file that has the text already, and with it any other link to that file.
void write_file_if_changed(const std::filesystem::path& path, std::string_view text);

/// Appends all of the text, or none.
void append_to_file(const std::filesystem::path& path, std::string_view text);

/// Returns once a file or folder, as it is now, would outlast a loss of power.
void make_durable(const std::filesystem::path& path);

/// Throws InputError.
std::string read_bytes(const std::filesystem::path& path);

}  // namespace corral
