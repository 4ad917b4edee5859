#include "src/simulation/checkpoint.hpp"

#include <fmt/format.h>

#include "corral_build.hpp"
#include "src/base/errors.hpp"
#include "src/io/hdf5_file.hpp"
#include "src/io/output_file.hpp"
#include "src/parallel/input_order.hpp"
#include "src/parallel/ranks.hpp"
#include "src/simulation/standing_numbers.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;
constexpr const char* newest_name = "checkpoint.h5";
constexpr const char* previous_name = "checkpoint-previous.h5";

void write_head(Hdf5File& file, const Simulation& simulation, const std::string& mesh_file,
                const std::vector<Frame>& frames) {
  file.write_attribute("format_version", format_version);
  file.write_bytes("written_by", "Corral " CORRAL_VERSION);
  file.write_bytes("case", simulation.setup().as_run);
  if (!mesh_file.empty()) file.write_bytes("mesh", mesh_file);
  NamedNumbers numbers = to_numbers(simulation.standing());
  std::vector<double>& times = numbers["frames.time"];
  std::vector<double>& pieces = numbers["frames.pieces"];
  for (const Frame& frame : frames) {
    times.push_back(frame.time);
    pieces.push_back(frame.pieces);
  }
  for (const auto& [name, values] : numbers) file.write_numbers(name, values);
}

void write_array(std::optional<Hdf5File>& file, const Mesh& mesh, const CellArray& array) {
  ranks::on_root([&] { file->create_table(array.name, mesh.total_cells(), array.width); });
  const CellArray::Reader value = array.reader();
  std::vector<double> row(array.width);
  std::int64_t written = 0;
  gather_in_input_order(
      mesh,
      [&](int cell, std::int64_t /*number*/, std::string& bytes) {
        for (int i = 0; i < array.width; ++i) row[i] = value(cell, i);
        bytes += ranks::to_bytes(row);
      },
      [&](const std::string& bytes) {
        const std::vector<double> rows = ranks::from_bytes<double>(bytes);
        file->write_rows(array.name, written, rows);
        written += static_cast<std::int64_t>(rows.size()) / array.width;
      });
}

/// Reads only the chunks that hold cells of this rank.
void read_array(const Hdf5File& file, const Mesh& mesh, const CellArray& array) {
  const std::int64_t width = array.width;
  if (file.shape(array.name) != std::vector{mesh.total_cells(), width}) {
    throw std::range_error(array.name + " does not fit the case");
  }
  std::vector<double> values(mesh.owned_cells * width);
  std::vector<double> chunk;
  std::int64_t first = -Hdf5File::chunk_rows;
  for (int k = 0; k < mesh.owned_cells; ++k) {
    const std::int64_t number = mesh.input_number(k);
    if (number >= first + Hdf5File::chunk_rows) {
      first = number - number % Hdf5File::chunk_rows;
      chunk =
          file.rows(array.name, first, std::min(Hdf5File::chunk_rows, mesh.total_cells() - first));
    }
    std::copy_n(&chunk[(number - first) * width], width, &values[mesh.cell_of_input(k) * width]);
  }
  array.write([&](int cell, int i) { return values[cell * width + i]; });
}

/// What is wrong with the file, or nothing.
std::string damage_of(const fs::path& path) {
  try {
    const Hdf5File file(path, Hdf5File::Mode::read);
    if (const auto version = file.attribute("format_version"); version > format_version) {
      throw InputError(
          fmt::format("{}: its format version is {}, and Corral {} reads up to version {}. Resume "
                      "it with a newer Corral",
                      path.string(), version, CORRAL_VERSION, format_version));
    }
    file.verify();
    return {};
  } catch (const Hdf5Error& error) {
    return error.what();
  }
}

/// For a file whose checksums hold, but which Corral did not write as it is.
void read_file(const fs::path& path, const std::function<void(const Hdf5File&)>& read) {
  ranks::together([&] {
    try {
      read(Hdf5File(path, Hdf5File::Mode::read));
    } catch (const Hdf5Error& error) {
      throw InputError(error.what());
    } catch (const std::range_error& error) {
      throw InputError(path.string() + ": " + error.what());
    }
  });
}

}  // namespace

CheckpointWriter::CheckpointWriter(fs::path folder, const Case& setup)
    : folder_(std::move(folder)) {
  if (!setup.mesh.file.empty()) ranks::on_root([&] { mesh_file_ = read_bytes(setup.mesh.file); });
}

void CheckpointWriter::write(Simulation& simulation, const std::vector<Frame>& frames) const {
  const fs::path partial = folder_ / (std::string(newest_name) + ".partial");
  std::optional<Hdf5File> file;
  try {
    ranks::on_root([&] {
      write_head(file.emplace(partial, Hdf5File::Mode::create), simulation, mesh_file_, frames);
    });
    for (const CellArray& array : simulation.stored_arrays())
      write_array(file, simulation.mesh(), array);
    ranks::on_root([&] {
      file->close();
      make_durable(partial);
      if (fs::exists(folder_ / newest_name))
        fs::rename(folder_ / newest_name, folder_ / previous_name);
      fs::rename(partial, folder_ / newest_name);
      make_durable(folder_);
    });
  } catch (const std::exception&) {
    std::error_code ignored;
    if (ranks::is_root()) fs::remove(partial, ignored);
    throw;
  }
}

bool Checkpoint::is_in(const fs::path& folder) {
  std::error_code ignored;
  return ranks::of_root(fs::exists(folder / newest_name, ignored) ||
                        fs::exists(folder / previous_name, ignored));
}

Checkpoint::Checkpoint(const fs::path& folder) {
  std::string name;
  ranks::on_root([&] {
    for (const char* candidate : {newest_name, previous_name}) {
      if (!fs::exists(folder / candidate)) continue;
      const std::string damage = damage_of(folder / candidate);
      name = candidate;
      if (damage.empty()) return;
      damage_ += (damage_.empty() ? "" : "; ") + damage;
    }
    throw InputError(damage_ + ". There is no whole checkpoint to resume from");
  });
  path_ = folder / ranks::broadcast(name);
}

Value Checkpoint::document() const {
  const fs::path mesh = "checkpoint-mesh.msh";
  Value document;
  read_file(path_, [&](const Hdf5File& file) {
    document = parse_document(file.bytes("case"), path_.string());
    if (!file.has("mesh")) return;
    if (ranks::is_root()) write_file(path_.parent_path() / mesh, file.bytes("mesh"));
    apply_override(document, "mesh.file=" + mesh.string());
  });
  return document;
}

std::vector<Frame> Checkpoint::restore(Simulation& simulation) const {
  Standing standing;
  std::vector<Frame> frames;
  read_file(path_, [&](const Hdf5File& file) {
    standing = from_numbers([&](const std::string& name) { return file.numbers(name); });
    const std::vector<double> times = file.numbers("frames.time");
    const std::vector<double> pieces = file.numbers("frames.pieces");
    const int kept = std::max(simulation.setup().time.method.history() - 1, 0);
    if (pieces.size() != times.size() || static_cast<int>(standing.past_steps.size()) > kept)
      throw std::range_error("its lists do not fit the case");
    for (std::size_t i = 0; i < times.size(); ++i)
      frames.push_back({times[i], static_cast<int>(pieces[i])});
  });
  simulation.restore(standing);
  read_file(path_, [&](const Hdf5File& file) {
    for (const CellArray& array : simulation.stored_arrays())
      read_array(file, simulation.mesh(), array);
  });
  return frames;
}

void Checkpoint::set_damaged_aside() const {
  ranks::on_root([&] {
    const fs::path newest = path_.parent_path() / newest_name;
    if (!damage_.empty()) fs::rename(newest, newest.string() + ".damaged");
  });
}

}  // namespace corral
