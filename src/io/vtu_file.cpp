#include "src/io/vtu_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

namespace corral {
namespace {

constexpr const char* byte_order =
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian";

/// Its length does not depend on the offsets, so it can be written again once they are known.
std::string xml_head(const VtuGrid& grid, const std::vector<std::size_t>& offsets) {
  const std::vector<VtuArray>& arrays = grid.arrays;
  std::string text = fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{}" header_type="UInt64" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<FieldData>
<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{}</DataArray>
</FieldData>
<Piece NumberOfPoints="{}" NumberOfCells="{}">
)",
                                 byte_order, grid.time, grid.points, grid.cells);
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    const VtuArray& array = arrays[i];
    if (i == 0 || arrays[i - 1].group != array.group) {
      const bool is_data = array.group == "PointData";
      text += fmt::format("<{}{}>\n", array.group, is_data ? " Scalars=\"" + array.name + '"' : "");
    }
    text += fmt::format(
        R"(<DataArray type="{}" Name="{}" NumberOfComponents="{}" format="appended" {:<24}/>)"
        "\n",
        array.type, array.name, array.components, fmt::format("offset=\"{}\"", offsets[i]));
    if (i + 1 == arrays.size() || arrays[i + 1].group != array.group) {
      text += fmt::format("</{}>\n", array.group);
    }
  }
  return text + "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
}

}  // namespace

ArrayWriter::ArrayWriter(OutputFile& file, std::size_t bytes)
    : file_(file),
      start_(file.size()),
      header_{(bytes + block_bytes - 1) / block_bytes, block_bytes, bytes % block_bytes},
      compressed_(compressBound(block_bytes), '\0') {
  header_.resize(3 + header_[0]);
  file_.append(header());
}

std::string_view ArrayWriter::header() const {
  return {reinterpret_cast<const char*>(header_.data()), header_.size() * sizeof header_[0]};
}

void ArrayWriter::flush() {
  uLongf size = compressed_.size();
  if (compress2(reinterpret_cast<Bytef*>(compressed_.data()), &size,
                reinterpret_cast<const Bytef*>(block_.data()), block_.size(),
                Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  file_.append({compressed_.data(), size});
  header_.at(3 + blocks_written_++) = size;
  block_.clear();
}

void ArrayWriter::finish() {
  if (!block_.empty()) flush();
  file_.overwrite(start_, header());
}

void write_vtu_file(const std::filesystem::path& path, const VtuGrid& grid) {
  const std::vector<VtuArray>& arrays = grid.arrays;
  OutputFile file(path);
  std::vector<std::size_t> offsets(arrays.size());
  file.append(xml_head(grid, offsets));
  const std::size_t start = file.size();
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    offsets[i] = file.size() - start;
    ArrayWriter writer(file, arrays[i].bytes);
    arrays[i].write(writer);
    writer.finish();
  }
  file.append("\n</AppendedData>\n</VTKFile>\n");
  file.overwrite(0, xml_head(grid, offsets));
  file.finish();
}

void write_pvtu_file(const std::filesystem::path& path, const VtuGrid& piece,
                     const std::vector<std::string>& files) {
  const auto declare = [&](const std::string& group) {
    std::string lines;
    for (const VtuArray& array : piece.arrays) {
      if (array.group != group) continue;
      lines += fmt::format(R"(<PDataArray type="{}" Name="{}" NumberOfComponents="{}"/>)"
                           "\n",
                           array.type, array.name, array.components);
    }
    return lines;
  };
  std::string text =
      fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="{}" header_type="UInt64">
<PUnstructuredGrid GhostLevel="0">
<PPointData Scalars="{}">
{}</PPointData>
<PPoints>
{}</PPoints>
)",
                  byte_order, piece.arrays[0].name, declare("PointData"), declare("Points"));
  for (const std::string& file : files) text += fmt::format("<Piece Source=\"{}\"/>\n", file);
  write_file(path, text + "</PUnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace corral
