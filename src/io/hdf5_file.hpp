#pragma once
// HDF5 files of named datasets, in which every byte that matters has a checksum.

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace corral {

/// The path and the cause are in its message.
class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Positions in a file.
struct TablePlace {
  std::int64_t values;     ///< Doubles, row after row.
  std::int64_t checksums;  ///< A `row_checksum` for each row.
};

/// The CRC-32 of a row's bytes, begun from its number, so that a row in the wrong place fails too.
std::uint32_t row_checksum(std::int64_t number, std::string_view row);

/// Every member throws Hdf5Error.
class Hdf5File {
 public:
  enum class Mode { read, create };

  Hdf5File(std::filesystem::path path, Mode mode);
  ~Hdf5File();
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;

  void write_attribute(const std::string& name, std::int64_t value);
  void write_bytes(const std::string& name, const std::string& bytes);
  void write_numbers(const std::string& name, const std::vector<double>& values);
  /// Makes room for a table and for the checksums of its rows. Once the file is closed, any process
  /// can write them there as plain bytes.
  TablePlace reserve_table(const std::string& name, std::int64_t rows, int width);

  /// A file that was created is whole only after this.
  void close();

  std::int64_t attribute(const std::string& name) const;
  bool has(const std::string& name) const;
  std::string bytes(const std::string& name) const;

  /// The rows of a dataset, and its width if it is a table.
  std::vector<std::int64_t> shape(const std::string& name) const;
  std::vector<double> numbers(const std::string& name) const {
    return rows(name, 0, shape(name)[0]);
  }
  std::vector<double> rows(const std::string& name, std::int64_t first, std::int64_t count) const;

  /// Reads one of `parts` equal parts of the file, and so tests its checksums. The first part also
  /// has all but the reserved tables.
  void verify(int part, int parts) const;

 private:
  class Handle;

  template <class Result>
  Result checked(Result result, const std::string& what) const;
  void create_list(const std::string& name, std::int64_t type, std::int64_t size);
  std::int64_t reserve(const std::string& name, std::int64_t type,
                       const std::vector<std::int64_t>& shape);
  std::vector<std::string> names() const;
  void transfer(const std::string& name, std::int64_t type, std::int64_t first, std::int64_t count,
                const void* from, void* to) const;

  std::filesystem::path path_;
  Mode mode_;
  std::int64_t file_ = -1;
  std::int64_t nonzeros_ = 0;  // Written so far.
};

}  // namespace corral
