#include "src/setup/stored_solution.hpp"

#include <fmt/format.h>

#include "src/base/encoding.hpp"
#include "src/base/errors.hpp"
#include "src/io/output_folder.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/meshing.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

/// The rows that are read at once, so that a read of the file serves many cells.
constexpr std::int64_t rows_per_block = 256;

/// A run that ends without a checkpoint of its last step writes last-state.h5.
fs::path newest_state_in(fs::path folder) {
  std::error_code ignored;
  if (fs::is_regular_file(folder, ignored) && folder.extension() == ".h5") return folder;
  for (const char* name : {last_state_name, checkpoint_name, previous_checkpoint_name}) {
    if (fs::exists(folder / name, ignored)) return folder / name;
  }
  if (!fs::is_directory(folder, ignored))
    throw InputError(folder.string() + ": there is no such folder");
  throw InputError(
      folder.string() +
      ": holds no state to start from; a run leaves one if it writes its solution or a checkpoint");
}

}  // namespace

StoredSolution::StoredSolution(const EarlierRun& run, const Case& next)
    : variables_(next.equation->variables()) {
  try {
    open(run, next);
  } catch (const InputError& error) {
    throw InputError(run.origin + ": " + error.what());
  } catch (const Hdf5Error& error) {
    throw InputError(run.origin + ": " + error.what());
  }
}

void StoredSolution::open(const EarlierRun& run, const Case& next) {
  const fs::path path = newest_state_in(run.folder);
  const Hdf5File& file = file_.emplace(path, Hdf5File::Mode::read);
  if (file.attribute("format_version") > checkpoint_format_version)
    throw InputError(path.string() + ": was written by a newer Corral");
  file.verify(ranks::rank(), ranks::count());

  Value document = parse_document(as_valid_utf8(file.bytes("case")), path.string());
  const Value* mesh = document.find("mesh");
  if (mesh != nullptr && mesh->find("file") != nullptr &&
      fs::exists(path.parent_path() / mesh_copy_name))
    apply_override(document, std::string("mesh.file=") + mesh_copy_name);
  const Case setup = read_case(document);
  const bool is_same_law = setup.info == next.info || (setup.info->is_gas && next.info->is_gas);
  if (!is_same_law || setup.dim() != next.dim()) {
    throw InputError(fmt::format("{}: that run solved {} in {}D, but this one solves {} in {}D",
                                 run.folder.string(), setup.info->name, setup.dim(),
                                 next.info->name, next.dim()));
  }
  const bool has_same_variables =
      setup.info->is_gas ? setup.parameters.at("gamma") == next.parameters.at("gamma")
                         : setup.parameters == next.parameters || setup.info->is_bounded;
  if (!has_same_variables) {
    convert_ = [from = setup.equation, to = next.equation](const Variables& u) {
      return to->to_conserved(from->to_primitive(u));
    };
  }
  mesh_ = make_whole_mesh(setup);
  layout_ = setup.space.scheme->make_layout(mesh_, setup.space);
  bounds_ = {file.numbers("data.minimum").at(0), file.numbers("data.maximum").at(0)};

  // In either table, the values at the solution points end each row.
  table_ = file.has("state.points") ? "state.points" : "state.values";
  const std::vector<std::int64_t> shape = file.shape(table_);
  width_ = shape.back();
  if (shape.size() != 2 || shape[0] != mesh_.owned_cells ||
      width_ < std::int64_t{variables_} * layout_->points(mesh_.largest_shape()))
    throw InputError(fmt::format("{}: {} does not fit its mesh", path.string(), table_));
  largest_points_ = layout_->points(mesh_.largest_shape());
}

CellValues StoredSolution::values(std::int64_t number, CellShape shape) {
  const std::int64_t first = number / rows_per_block * rows_per_block;
  std::vector<double>& rows = blocks_[first];
  if (rows.empty())
    rows = file_.value().rows(table_, first, std::min(rows_per_block, mesh_.owned_cells - first));
  const double* next =
      rows.data() + (number - first + 1) * width_ - std::int64_t{variables_} * largest_points_;
  CellValues values(layout_->points(shape));
  for (Variables& value : values) {
    std::copy_n(next, variables_, value.begin());
    next += variables_;
    if (convert_) value = convert_(value);
  }
  return values;
}

}  // namespace corral
