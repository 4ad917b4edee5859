#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "src/io/output_file.hpp"

namespace corral {

/// Writes one array of a VTK XML file as its values arrive: compressed in blocks, then in base64.
class ArrayWriter {
 public:
  ArrayWriter(OutputFile& file, std::size_t bytes);

  template <class T>
  void add(T value) {
    block_.append(reinterpret_cast<const char*>(&value), sizeof value);
    if (block_.size() == block_bytes) flush();
  }

  void finish();

 private:
  static constexpr std::size_t block_bytes = 1 << 18;

  void flush();
  std::string header() const;

  OutputFile& file_;
  std::int64_t start_;
  std::vector<std::uint64_t> header_;
  std::size_t blocks_written_ = 0;
  std::string block_;
  std::string compressed_;  // What has not been encoded yet, as base64 takes three bytes at a time.
};

struct VtuArray {
  std::string group;  ///< PointData, Points or Cells
  std::string name;
  std::string type;
  int components;
  std::size_t bytes;
  std::function<void(ArrayWriter&)> write;
};

struct VtuGrid {
  double time;
  std::size_t points;
  std::size_t cells;
  std::vector<VtuArray> arrays;  ///< Those of one group must be adjacent.
  std::shared_ptr<void> source;  ///< What the arrays are written from.
};

/// An unstructured grid. Its data are inline, as VTK 9.2 with a current expat refuses appended
/// data.
void write_vtu_file(const std::filesystem::path& path, const VtuGrid& grid);

/// Joins the files of pieces, which have the arrays of this one.
void write_pvtu_file(const std::filesystem::path& path, const VtuGrid& piece,
                     const std::vector<std::string>& files);

}  // namespace corral
