#include <numeric>
#include <set>

#include "src/parallel/ranks.hpp"
#include "src/space/dgsem/viscous_terms.hpp"

namespace corral {
namespace {

/// Only the first half of an exterior cell holds faces. The rest is for their second records.
TraceStorage record_storage(int dim, int degree) {
  const int lines = tensor_size(degree + 1, dim - 1);
  return {dim + 2, 2 * dim * lines, lines, dim,
          [lines](int side, int k) { return side * lines + k; }};
}

/// The middle node is its own partner, and so would count twice.
dgsem::FoldedDerivative folded(const dgsem::Operators& operators, int p) {
  dgsem::FoldedDerivative result{};
  for (int i = 0; 2 * i <= p; ++i) {
    const double* twice = operators.split[i];
    for (int k = 0; 2 * k <= p; ++k) {
      result.of_odd[i][k] = (twice[k] - twice[p - k]) / 4;
      result.of_even[i][k] = (twice[k] + twice[p - k]) / (2 * k == p ? 8 : 4);
    }
  }
  return result;
}

std::vector<int> batches_on_boundary(const Mesh& mesh) {
  std::set<int> batches;
  for (const Face& face : boundary_faces(mesh)) batches.insert(face.cell / batch_width);
  return {batches.begin(), batches.end()};
}

void list_boundary_faces(const Mesh& mesh, dgsem::ViscousTables& tables) {
  const std::vector<Face> faces = boundary_faces(mesh);
  std::vector<int> first(padded(mesh.owned_cells) / lanes + 1);
  for (const Face& face : faces) ++first[face.cell / lanes + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int> order(faces.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return faces[a].cell < faces[b].cell; });
  tables.first_face = to_device("corral::viscous::first_face", first);
  tables.faces = to_device("corral::viscous::faces", order);
}

}  // namespace

ViscousTerms::ViscousTerms(const SchemeInput& input, const dgsem::Operators& operators,
                           const dgsem::Scheme& scheme)
    : items_(padded(scheme.geometry.cells) / lanes),
      nodes_(tensor_size(input.layout.settings.degree + 1, input.layout.mesh.dim)),
      storage_(record_storage(input.layout.mesh.dim, input.layout.settings.degree)),
      records_(input.layout.mesh, storage_),
      ghosts_(input.ghosts),
      kernels_(input.viscous->make_kernels(input.layout.mesh.dim, input.layout.settings.degree)),
      viscosity_(formula::Program({input.viscous->viscosity})),
      derivative_(to_device("corral::viscous::derivative",
                            std::vector{folded(operators, input.layout.settings.degree)})),
      boundary_batches_(
          to_device("corral::viscous::boundary_batches", batches_on_boundary(input.layout.mesh))),
      fadings_("corral::viscous::fadings", input.rows_with_ghosts, 1),
      loads_("corral::viscous::loads",
             std::size_t{viscous_loads} * input.boundary.face_count() * input.boundary.points),
      surveys_("corral::viscous::surveys", items_),
      join_surveys_("corral::viscous::join", items_) {
  const ViscousSettings& gas = *input.viscous;
  const int dim = input.layout.mesh.dim;
  if (input.ghosts != nullptr) plan_ = records_.plan_traces(input.ghosts->halo());
  pass_.tables = {gas.gamma,
                  conduction_of(gas.gamma, gas.prandtl),
                  {gas.viscosity.is_constant() ? gas.viscosity.number() : 0, viscosity_.view(),
                   1 / gas.gas_constant},
                  input.layout.settings.degree,
                  scheme.operators,
                  derivative_.data(),
                  scheme.geometry,
                  records_.view()};
  list_boundary_faces(input.layout.mesh, pass_.tables);
  dual_pass_.tables = pass_.tables;
  values_ = allocate();
  pass_.arrays = {{}, {values_.traces.view()}, {values_.viscosities.view()}, fadings_.view()};
  if (native_mapping == Mapping::teams)
    term_ = {"corral::viscous::term", scheme.geometry.cells, (nodes_ + 2 * dim) * (dim + 2)};
}

ViscousTerms::Arrays ViscousTerms::allocate() const {
  Arrays arrays;
  arrays.traces = {"corral::viscous::traces", records_.stored_cells(),
                   storage_.points_per_cell * storage_.variables};
  if (!pass_.tables.viscosity.is_constant())
    arrays.viscosities = {"corral::viscous::viscosities", items_ * lanes, nodes_};
  return arrays;
}

std::vector<Halo::Part> ViscousTerms::parts_of(
    std::initializer_list<Batched<double>> traces) const {
  if (!plan_) return {};
  std::vector<Halo::Part> parts = {{&ghosts_->plan_of(fadings_.view()), fadings_.view().data}};
  for (const Batched<double> array : traces) parts.push_back({&*plan_, array.data});
  return parts;
}

std::vector<Halo::Part> ViscousTerms::find_traces(Batched<double> values,
                                                  const Boundary& boundary) {
  pass_.arrays.states = {values};
  kernels_->find_traces(pass_, {items_}, boundary, {});
  return parts_of({values_.traces.view()});
}

std::vector<Halo::Part> ViscousTerms::find_traces(Batched<double> values, Batched<double> tangent,
                                                  const Boundary& boundary) {
  if (!slopes_) slopes_ = allocate();
  dual_pass_.arrays = {{values, tangent},
                       {values_.traces.view(), slopes_->traces.view()},
                       {values_.viscosities.view(), slopes_->viscosities.view()},
                       fadings_.view()};
  kernels_->find_traces(dual_pass_, {items_}, boundary);
  return parts_of({values_.traces.view(), slopes_->traces.view()});
}

Diffusion ViscousTerms::survey(Batched<double> values, Batched<double> rates) {
  pass_.arrays.states = {values};
  kernels_->survey(pass_, surveys_, rates);
  return ranks::joined(join_surveys_(items_, surveys_));
}

const Array<double>& ViscousTerms::loads(Batched<double> values, const Boundary& boundary) {
  pass_.arrays.states = {values};
  const int count = static_cast<int>(boundary_batches_.size()) * (batch_width / lanes);
  if (count > 0) kernels_->find_traces(pass_, {count, boundary_batches_.data()}, boundary, loads_);
  return loads_;
}

}  // namespace corral
