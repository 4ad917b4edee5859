#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "src/io/output_file.hpp"

namespace corral {

/// Compresses one array of a VTK XML file in blocks, as its values arrive.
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
  std::string_view header() const;

  OutputFile& file_;
  std::size_t start_;
  std::vector<std::uint64_t> header_;
  std::size_t blocks_written_ = 0;
  std::string block_;
  std::string compressed_;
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

/// An unstructured grid with appended data.
void write_vtu_file(const std::filesystem::path& path, const VtuGrid& grid);

/// Joins the files of pieces, which have the arrays of this one.
void write_pvtu_file(const std::filesystem::path& path, const VtuGrid& piece,
                     const std::vector<std::string>& files);

}  // namespace corral
