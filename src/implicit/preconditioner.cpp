#include "src/implicit/preconditioner.hpp"

#include "kernels/implicit/means.hpp"
#include "kernels/implicit/staleness.hpp"
#include "src/base/small_matrix.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

/// A block is built anew once an unknown has moved by this part of its scale, or the step has
/// changed by this factor. Both affect only the cost of a solve.
constexpr double stale_drift = 0.1;
constexpr double stale_step_ratio = 1.25;

}  // namespace

Preconditioner::Preconditioner(StageSystem& system, const Mesh& mesh, const CellGraph& graph,
                               const NewtonSettings& settings)
    : system_(system), volumes_(graph.volumes) {
  for (int node = 0; node < system.nodes(); ++node)
    nodes_.push_back(make_node(mesh, graph, settings));
  const Unknowns& unknowns = system.unknowns();
  const auto vector = [&] {
    return system.space().allocate("corral::preconditioner::vector", 1)[0];
  };
  if (nodes_[0].means && nodes_[0].cells) rest_ = vector();
  if (system.nodes() > 1) coupled_ = vector();
  if (unknowns.has_source) {
    side_fluxes_ = {"corral::preconditioner::side_fluxes", unknowns.cells,
                    (sides_of(mesh.largest_shape()) + 1) * unknowns.variables};
  }
}

Preconditioner::Node Preconditioner::make_node(const Mesh& mesh, const CellGraph& graph,
                                               const NewtonSettings& settings) const {
  const Unknowns& unknowns = system_.unknowns();
  const std::size_t cells = padded(unknowns.cells);
  const int variables = unknowns.variables;
  Node node;
  Jacobian& jacobian = node.linearisation.jacobian;
  jacobian.states = unknowns.states;
  jacobian.traces = sides_of(mesh.largest_shape()) * unknowns.side_points;
  jacobian.stale_lanes = Array<unsigned>("corral::jacobian::stale_lanes", cells / lanes);
  jacobian.inverse_masses = Array<double>("corral::jacobian::masses", cells * unknowns.states);
  jacobian.faces = allocate_streamed<double>("corral::jacobian::faces",
                                             cells * jacobian.traces * variables * variables);
  node.linearisation.units = Array<double>("corral::jacobian::units", cells * (variables + 1));
  node.built = {"corral::jacobian::built", unknowns.cells,
                unknowns.per_cell() + implicit::StalenessKernel::extras};
  if (unknowns.has_source)
    node.source = {"corral::jacobian::source", unknowns.cells, variables * variables};
  node.linearisation.source = node.source.view();

  const bool has_levels = settings.preconditioner == PreconditionerKind::multilevel;
  if (has_levels || unknowns.states == 1)
    node.means = make_mean_multigrid(mesh, graph, unknowns, has_levels);
  if (unknowns.states == 1) return node;

  if (unknowns.is_modal())
    jacobian.trace_modes =
        Array<double>("corral::jacobian::trace_modes", cells * jacobian.traces * unknowns.states);
  jacobian.blocks = block_shape(unknowns.per_cell(), settings.has_single_blocks);
  const std::size_t entries = cells * jacobian.blocks.entries();
  if (settings.has_single_blocks) {
    node.single_blocks = allocate_streamed<float>("corral::jacobian::blocks", entries);
    jacobian.blocks.data = node.single_blocks.data();
  } else {
    node.double_blocks = allocate_streamed<double>("corral::jacobian::blocks", entries);
    jacobian.blocks.data = node.double_blocks.data();
  }
  node.cells = make_cell_ilu(mesh, unknowns, jacobian.blocks,
                             settings.preconditioner != PreconditionerKind::block_jacobi);
  return node;
}

bool Preconditioner::refresh(Vector scratch) {
  const Region region("corral::preconditioner::refresh");
  const RightHandSide& function = system_.function();
  const bool is_discarded = std::exchange(is_discarded_, false);
  lower_ = lower_factor(system_.weights());
  bool has_new_blocks = false;
  for (int index = 0; index < system_.nodes(); ++index) {
    Node& node = nodes_[index];
    Jacobian& jacobian = node.linearisation.jacobian;
    jacobian.at = system_.iterate(index);
    jacobian.steps = system_.steps();
    jacobian.inertia = system_.base().data == nullptr ? 0 : 1;
    jacobian.weight = lower_[index][index];
    const implicit::StalenessKernel mark{
        jacobian,          function.blending,        function.levels,
        node.built.view(), node.linearisation.units, is_discarded || !node.cells ? 0 : stale_drift,
        stale_step_ratio};
    const int items = static_cast<int>(jacobian.stale_lanes.extent(0));
    declare_cost([&] { return 1.0 * items * lanes * system_.unknowns().per_cell() * Cost{1, 16}; });
    const int stale_cells = count_if("corral::jacobian::staleness", items, mark);
    jacobian.stale_part = static_cast<double>(stale_cells) / (items * lanes);
    const bool is_stale = ranks::any(stale_cells > 0);
    if (is_stale) {
      if (node.linearisation.source.data != nullptr) differentiate_source(index, scratch);
      function.linearise(index, jacobian, system_.split(scratch)[0]);
    }
    for (const Part part : {&Node::means, &Node::cells}) {
      if (node.*part && is_stale) (node.*part)->factor(node.linearisation);
    }
    has_new_blocks = has_new_blocks || is_stale;
  }
  return has_new_blocks;
}

/// The last side flux is what the source takes out of a cell.
void Preconditioner::differentiate_source(int node, Vector scratch) {
  const Unknowns& unknowns = system_.unknowns();
  const Batched<double> direction = system_.split(scratch)[0];
  const Batched<double> source = nodes_[node].source.view();
  for (int by = -1; by < unknowns.variables; ++by) {
    implicit::set_constant(by, unknowns.variables, unknowns.is_modal(), direction);
    Iterate moved = system_.iterate(node);
    moved.direction = direction;
    moved.step = difference_step;
    system_.function().evaluate(moved, node, direction, side_fluxes_.view());
    launch("corral::jacobian::source", unknowns.cells,
           implicit::SourceColumnKernel{by, volumes_, moved.scales, side_fluxes_.view(), source});
  }
}

void Preconditioner::apply(Vector right, Vector result) {
  if (rest_ == nullptr)
    return solve_in_turn(nodes_[0].cells ? &Node::cells : &Node::means, right, result);
  solve_in_turn(&Node::means, right, result);
  system_.multiply(result, rest_);
  system_.space().add(right, {1}, -1, rest_);
  if (system_.nodes() == 1)
    return nodes_[0].cells->solve(system_.split(rest_)[0], system_.split(result)[0], true);
  solve_in_turn(&Node::cells, rest_, rest_);
  system_.space().add(rest_, {1}, 1, result);
}

/// Nodes in time that are coupled by W are solved one after another, as if by the lower factor L of
/// W = L U (van der Houwen and de Swart, 1997). What that leaves vanishes at small steps, and is
/// nilpotent at large ones. The result may be the right side.
void Preconditioner::solve_in_turn(Part part, Vector right, Vector result) {
  const implicit::NodeArrays x = system_.split(result);
  if (system_.nodes() == 1) return (nodes_[0].*part)->solve(system_.split(right)[0], x[0], false);
  const implicit::NodeArrays coupled = system_.split(coupled_);
  system_.space().copy(right, coupled_);
  for (int node = 0; node < system_.nodes(); ++node) {
    (nodes_[node].*part)->solve(coupled[node], x[node], false);
    // A node's right side, less its solution, is L_kk (shift - df/du) times that solution.
    const int cells = system_.unknowns().cells;
    implicit::add(cells, x[node], -1, 1, coupled[node]);
    for (int later = node + 1; later < system_.nodes(); ++later)
      implicit::add(cells, coupled[node], -lower_[later][node] / lower_[node][node], 1,
                    coupled[later]);
  }
}

}  // namespace corral
