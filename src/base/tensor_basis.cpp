#include "src/base/tensor_basis.hpp"

namespace corral {

TensorBasis::TensorBasis(int dim, const std::vector<double>& nodes, Position reference)
    : count_(nodes.size()) {
  for (int d = 0; d < dim; ++d) {
    for (std::size_t k = 0; k < count_; ++k) {
      double value = 1;
      double slope = 0;
      double scale = 1;
      for (std::size_t i = 0; i < count_; ++i) {
        if (i == k) continue;
        slope = slope * (reference[d] - nodes[i]) + value;
        value *= reference[d] - nodes[i];
        scale *= nodes[k] - nodes[i];
      }
      values_[d].at(k) = value / scale;
      slopes_[d].at(k) = slope / scale;
    }
  }
}

}  // namespace corral
