#include <fmt/format.h>

#include <utility>

#include "src/base/text.hpp"
#include "src/cli/describe.hpp"
#include "src/simulation/memory.hpp"

namespace corral {
namespace {

void print_boundaries(const Simulation& simulation) {
  const Mesh& mesh = simulation.mesh();
  const Box& box = simulation.setup().box;
  std::vector<int> faces(mesh.boundary_names.size());
  for (const Face& face : boundary_faces(mesh)) ++faces[face.boundary];
  const std::vector<BoundaryKind> kinds = boundary_kinds(simulation.setup(), mesh);
  constexpr std::array<const char*, 3> kind_names = {"state", "outflow", "wall"};

  const char* title = "boundaries";
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const bool is_periodic = static_cast<int>(i) < mesh.sides() && box.periodic.at(i / 2);
    if (faces[i] == 0 && !is_periodic) continue;
    const std::string condition =
        is_periodic
            ? "periodic"
            : fmt::format("{}, {} face{}", kind_names.at(static_cast<std::size_t>(kinds[i])),
                          faces[i], faces[i] == 1 ? "" : "s");
    fmt::print("  {:<14}{}: {}\n", std::exchange(title, ""), mesh.boundary_names[i], condition);
  }
}

}  // namespace

void check_command(const CaseArguments& input) {
  const Simulation simulation(load_case(input));
  const Case& setup = simulation.setup();
  print_warnings(setup);
  print_opening(simulation);
  print_boundaries(simulation);
  const double step = std::min(simulation.next_step(), setup.time.end);
  fmt::print("  first step    {:.6g}, which would make {:.0f} steps\n", step,
             step > 0 ? std::ceil(setup.time.end / step - 1e-6) : 0);
  fmt::print("  memory        {}\n",
             describe_bytes(memory_needed(setup, simulation.mesh().owned_cells)));
  fmt::print("The case is valid.\n");
}

}  // namespace corral
