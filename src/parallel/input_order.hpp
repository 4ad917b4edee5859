#pragma once

#include <functional>

#include "src/mesh/mesh.hpp"

namespace corral {

using AppendCell = std::function<void(int cell, std::int64_t number, std::string& bytes)>;

/// Brings some bytes for each cell to the root, which takes them in the order of the input, a
/// stretch at a time. Collective; if `take` throws, all ranks do in the end.
void gather_in_input_order(const Mesh& mesh, const AppendCell& append,
                           const std::function<void(const std::string&)>& take);

}  // namespace corral
