#include "src/io/vtk_series.hpp"

#include <fmt/format.h>

#include <map>

#include "src/io/vtk_grid.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

std::string frame_name(std::size_t index, int pieces) {
  return fmt::format("solution_{:05}.{}", index, pieces == 1 ? "vtu" : "pvtu");
}

std::string piece_name(std::size_t index, int piece) {
  return fmt::format("solution_{:05}_{:04}.vtu", index, piece);
}

}  // namespace

std::optional<std::size_t> frame_of(const std::string& name) {
  std::size_t index = 0;
  int piece = 0;
  if (std::sscanf(name.c_str(), "solution_%9zu_%9d", &index, &piece) < 1) return {};
  const bool is_ours = name == frame_name(index, 1) || name == frame_name(index, 2) ||
                       name == piece_name(index, piece);
  return is_ours ? std::optional(index) : std::nullopt;
}

VtkSeries::VtkSeries(fs::path folder, bool has_lagrange_cells, std::vector<Frame> frames)
    : folder_(std::move(folder)),
      has_lagrange_cells_(has_lagrange_cells),
      frames_(std::move(frames)) {
  ranks::on_root([&] {
    if (frames_.empty()) {
      fs::remove(folder_ / "solution.pvd");
    } else {
      write_list();
    }
    std::map<std::size_t, std::vector<fs::path>> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
      if (const auto index = frame_of(entry.path().filename().string()))
        files[*index].push_back(entry.path());
    }
    for (std::size_t index = frames_.size(); files.count(index) > 0; ++index) {
      for (const fs::path& file : files[index]) fs::remove(file);
    }
  });
}

void VtkSeries::add(const Snapshot& snapshot) {
  if (!frames_.empty() && frames_.back().time == snapshot.time) return;
  const std::size_t index = frames_.size();
  const int pieces = ranks::count();
  const VtuGrid grid = vtk_grid(snapshot, has_lagrange_cells_);
  ranks::together([&] {
    write_vtu_file(
        folder_ / (pieces == 1 ? frame_name(index, 1) : piece_name(index, ranks::rank())), grid);
  });
  frames_.push_back({snapshot.time, pieces});
  ranks::on_root([&] {
    std::vector<std::string> names(pieces);
    for (int piece = 0; piece < pieces; ++piece) names[piece] = piece_name(index, piece);
    if (pieces > 1) write_pvtu_file(folder_ / frame_name(index, pieces), grid, names);
    write_list();
  });
}

void VtkSeries::write_list() const {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    text += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", frames_[i].time,
                        frame_name(i, frames_[i].pieces));
  }
  write_file(folder_ / "solution.pvd", text + "</Collection>\n</VTKFile>\n");
}

}  // namespace corral
