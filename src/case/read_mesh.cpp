#include <fmt/format.h>

#include <climits>

#include "src/case/reader.hpp"

namespace corral {
namespace {

void read_extent(Section& mesh, Box& box) {
  const Entry lower = mesh.get("lower");
  box.dim = static_cast<int>(lower.list().size());
  if (box.dim < 1 || box.dim > max_dim) {
    lower.fail(fmt::format("has {} values, but a mesh has 1 or 2 dimensions", box.dim));
  }
  const std::vector<Entry> upper = mesh.get("upper").list(box.dim, "as many as mesh.lower");
  for (int axis = 0; axis < box.dim; ++axis) {
    box.extent.lower[axis] = lower.list()[axis].number();
    box.extent.upper[axis] = upper[axis].number();
    if (box.extent.upper[axis] > box.extent.lower[axis]) continue;
    upper[axis].fail(fmt::format("must exceed mesh.lower, but {} is not above {}",
                                 box.extent.upper[axis], box.extent.lower[axis]));
  }
}

void read_cells(Section& mesh, Case& result) {
  Box& box = result.box;
  const Entry cells = mesh.get("cells");
  const std::vector<Entry> counts = cells.list(box.dim, "as many as mesh.lower");
  const int refinements = mesh.get("refine").integer(0, 30);
  result.origins.cells = cells.origin();
  for (int axis = 0; axis < box.dim; ++axis) {
    const double count = std::ldexp(counts[axis].number(), refinements);
    if (count > INT_MAX) {
      cells.fail(fmt::format("{:g} cells in one direction are too many for memory", count));
    }
    box.cells[axis] = counts[axis].integer(1, INT_MAX) << refinements;
  }
}

Rectangle read_cutout(const Entry& entry, Case& result) {
  const Box& box = result.box;
  const std::vector<Entry> corners =
      entry.list(2 * box.dim, box.dim == 1 ? "x0, x1" : "x0, y0, x1, y1");
  Rectangle cutout;
  bool is_on_grid = true;
  for (int axis = 0; axis < box.dim; ++axis) {
    cutout.lower[axis] = corners[axis].number();
    cutout.upper[axis] = corners[box.dim + axis].number();
    if (cutout.lower[axis] >= cutout.upper[axis]) {
      entry.fail("the first corner of a cut-out must lie below the second in every direction");
    }
    const double start = box.extent.lower[axis];
    const double end = box.extent.upper[axis];
    if (cutout.lower[axis] >= end || cutout.upper[axis] <= start) {
      entry.fail("the cut-out lies outside the box");
    }
    for (const double edge : {cutout.lower[axis], cutout.upper[axis]}) {
      const double line = (edge - start) / (end - start) * box.cells[axis];
      if (edge > start && edge < end && std::abs(line - std::round(line)) > 1e-6)
        is_on_grid = false;
    }
  }
  if (!is_on_grid) {
    result.warnings.push_back(entry.origin() +
                              ": the cut-out does not end on cell faces; the cells whose centres "
                              "lie in it are removed");
  }
  return cutout;
}

void read_mapping(const Entry& entry, Box& box) {
  std::vector<Formula> formulas;
  for (const Entry& item : entry.list(box.dim, per_axis)) {
    formulas.push_back(item.formula(box.dim, false));
  }
  box.mapping = [formulas](Point point) {
    return Point{formulas[0](point, 0), formulas.size() > 1 ? formulas[1](point, 0) : 0};
  };
}

}  // namespace

void read_mesh(Reader& reader) {
  Section& mesh = reader.open("mesh", {{"lower", "", "the box's lower corner"},
                                       {"upper", "", "the box's upper corner"},
                                       {"cells", "", "cells in each direction"},
                                       {"refine", "0", "times that the cells are halved"},
                                       {"periodic", "", "in each direction"},
                                       {"remove", "", "boxes that are cut out"},
                                       {"mapping", "", "where each point of the box goes"}});
  Case& result = reader.result;
  Box& box = result.box;
  result.origins.mesh_place = reader.document.find("mesh")->place;
  read_extent(mesh, box);
  read_cells(mesh, result);

  const Entry periodic = mesh.get("periodic", box.dim == 1 ? "[false]" : "[false, false]");
  const bool is_list = periodic.value().kind == Value::Kind::list;
  for (int axis = 0; axis < box.dim; ++axis) {
    box.periodic[axis] = (is_list ? periodic.list(box.dim, per_axis)[axis] : periodic).boolean();
  }

  if (const auto remove = mesh.find("remove")) {
    result.origins.cutouts = remove->origin();
    std::vector<Entry> cutouts = remove->list();
    if (!cutouts.empty() && cutouts[0].value().kind != Value::Kind::list) cutouts = {*remove};
    for (const Entry& cutout : cutouts) box.cutouts.push_back(read_cutout(cutout, result));
  }

  const auto mapping = mesh.find("mapping");
  if (mapping) read_mapping(*mapping, box);
  result.origins.geometry = mapping ? mapping->origin() : result.origins.cells;
}

}  // namespace corral
