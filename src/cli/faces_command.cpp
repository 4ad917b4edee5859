// `corral faces`: tells the plotter what the output files do not, such as where the walls are.

#include "src/case/text_file.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/setup/meshing.hpp"

namespace corral {

void faces_command(const std::string& folder, bool has_inner) {
  const std::filesystem::path file = std::filesystem::path(folder) / "case.toml";
  const Case setup =
      read_case(parse_document(naming_mesh_copy(read_text_file(file)), file.string()));
  const Mesh mesh = make_whole_mesh(setup);

  std::vector<double> numbers = {mesh.order + 1.0};
  for (const Face& face : mesh.faces) {
    const bool is_inner = face.other_cell >= 0;
    if (is_inner && !has_inner) continue;
    const bool is_solid = !is_inner && is_wall(setup.boundaries[face.boundary].value().kind);
    numbers.insert(numbers.end(), {is_inner ? -1.0 : face.boundary, is_solid ? 1.0 : 0.0});
    const int dim = std::max(mesh.dim, 2);
    for (int point = 0; point < tensor_size(mesh.order + 1, dim - 1); ++point) {
      const int node = side_node(mesh.order, face.side, mesh.dim == 1 ? 0 : point);
      for (int axis = 0; axis < dim; ++axis)
        numbers.push_back(mesh.nodes_of(face.cell)[node][axis]);
    }
  }
  write_to_console(
      {reinterpret_cast<const char*>(numbers.data()), sizeof(double) * numbers.size()});
}

}  // namespace corral
