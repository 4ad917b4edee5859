// `corral check`: sets up a case without running it, and prints its size.

#include <fmt/format.h>

#include <set>
#include <utility>

#include "src/base/text.hpp"
#include "src/case/keys.hpp"
#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/mesh/rotation.hpp"
#include "src/setup/memory.hpp"

namespace corral {
namespace {

/// Keeps round-off in end time / step from adding a step to the count.
constexpr double step_count_tolerance = 1e-6;

std::string name_of(BoundaryKind kind) {
  if (kind == BoundaryKind::isothermal) return name_of(BoundaryKind::no_slip) + ", isothermal";
  const auto types = boundary_types();
  return std::find_if(types.begin(), types.end(),
                      [&](const auto& type) { return type.second == kind; })
      ->first;
}

void print_boundaries(const Simulation& simulation) {
  const Mesh& mesh = simulation.mesh();
  const std::vector<int>& periodic = simulation.setup().mesh.periodic_boundaries;
  std::vector<std::int64_t> faces(mesh.boundary_names.size());
  for (const Face& face : boundary_faces(mesh)) ++faces[face.boundary];
  for (std::int64_t& count : faces) count = ranks::sum(count);

  const char* title = "boundaries";
  for (std::size_t i = 0; i < faces.size(); ++i) {
    std::vector<std::string> parts;
    if (std::count(periodic.begin(), periodic.end(), i) > 0) parts.emplace_back("periodic");
    if (faces[i] > 0) {
      parts.push_back(fmt::format("{}, {} face{}",
                                  name_of(simulation.setup().boundaries[i].value().kind), faces[i],
                                  faces[i] == 1 ? "" : "s"));
    }
    if (parts.empty()) continue;
    say("  {:<14}{}: {}\n", std::exchange(title, ""), mesh.boundary_names[i],
        fmt::join(parts, " in part; "));
  }
  std::set<std::string> rotations;
  for (const double angle : mesh.rotations) rotations.insert(describe_rotation(angle));
  if (!rotations.empty()) say("  periodic by   {}\n", fmt::join(rotations, ", and "));
}

void print_geometry(const Mesh& mesh) {
  const Extent box = bounding_box(mesh);
  std::vector<std::string> ranges(mesh.dim);
  for (int axis = 0; axis < mesh.dim; ++axis)
    ranges[axis] = fmt::format("[{:.6g}, {:.6g}]", box.lower[axis], box.upper[axis]);
  say("  geometry      order {}, within {}, {} {:.12g}\n", mesh.order, fmt::join(ranges, " x "),
      std::array{"length", "area", "volume"}.at(mesh.dim - 1),
      ranks::sums({total_volume(mesh)})[0]);
}

}  // namespace

void check_command(const CaseArguments& input) {
  const Simulation simulation(load_case(input));
  const Case& setup = simulation.setup();
  print_warnings(setup);
  print_opening(simulation);
  print_geometry(simulation.mesh());
  print_boundaries(simulation);
  const double step = std::min(simulation.usual_step(), setup.time.end);
  if (!setup.time.method.is_steady) {
    say("  first step    {:.6g}, which would make {:.0f} steps\n", step,
        step > 0 ? std::ceil(setup.time.end / step - step_count_tolerance) : 0);
  }
  say("  memory        {}\n", describe_bytes(memory_needed(setup, simulation.forecast())));
  say("The case is valid.\n");
}

}  // namespace corral
