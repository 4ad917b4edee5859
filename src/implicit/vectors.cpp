#include "src/implicit/vectors.hpp"

#include "kernels/implicit/krylov.hpp"
#include "kernels/implicit/team_krylov.hpp"
#include "kernels/portable/allocation.hpp"
#include "src/implicit/settings.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

constexpr int capacity = max_restart + 1;
/// An odd gap between vectors, in batches, keeps those whose length is a power of two out of each
/// other's cache sets.
constexpr std::size_t vector_gap_batches = 9;

}  // namespace

namespace implicit {

#if !CORRAL_GPU

/// The passes over the vectors of one rank.
class VectorPasses {
 public:
  explicit VectorPasses(const Columns& shape)
      : items_(std::max(stretches_of(shape), 1)),
        on_host_(items_),
        partial_sums_("corral::gmres::partial_sums", items_) {}

  std::vector<double> dots(const Columns& columns, const Columns& vector) const {
    launch("corral::gmres::dots", items_, DotKernel<capacity>{columns, vector, partial_sums_},
           grain);
    copy_to_host(on_host_.data(), partial_sums_.data(), items_ * sizeof(Sums));
    join_over_tree(on_host_.data(), items_);
    return {on_host_[0].values, on_host_[0].values + columns.count};
  }

  void add(const Columns& columns, const Numbers<capacity>& weights, double kept,
           const Columns& vector) const {
    launch("corral::gmres::add", items_, SumKernel<capacity>{columns, weights, kept, vector},
           grain);
  }

 private:
  using Sums = Numbers<capacity>;
  static constexpr int grain = 8;

  int items_;
  mutable std::vector<Sums> on_host_;
  Array<Sums> partial_sums_;
};

#else

class VectorPasses {
 public:
  explicit VectorPasses(const Columns& shape)
      : parts_(static_cast<int>(
            std::clamp<long>(shape.length() / Dots::Team::size, 1, max_reduction_teams))),
        on_host_(std::size_t{1} * parts_ * Dots::groups_of(capacity)),
        partial_sums_("corral::gmres::partial_sums", on_host_.size()) {}

  std::vector<double> dots(const Columns& columns, const Columns& vector) const {
    const int groups = Dots::groups_of(columns.count);
    launch_teams("corral::gmres::dots", parts_ * groups * Dots::Team::size,
                 Dots{columns, vector, parts_, partial_sums_});
    copy_to_host(on_host_.data(), partial_sums_.data(), sizeof(Dots::Sums) * parts_ * groups);
    std::vector<double> sums(columns.count);
    for (int part = 0; part < parts_; ++part) {
      for (int i = 0; i < columns.count; ++i)
        sums[i] += on_host_[part * groups + i / Dots::at_once].values[i % Dots::at_once];
    }
    return sums;
  }

  static void add(const Columns& columns, const Numbers<capacity>& weights, double kept,
                  const Columns& vector) {
    const EntrySumKernel<capacity> kernel{columns, weights, kept, vector};
    launch("corral::gmres::add", kernel.threads(), kernel);
  }

 private:
  using Dots = TeamDotKernel;

  int parts_;
  mutable std::vector<Dots::Sums> on_host_;
  Array<Dots::Sums> partial_sums_;
};

#endif

}  // namespace implicit

struct VectorSpace::Parts {
  explicit Parts(std::size_t length)
      : rows(static_cast<int>(length / batch_width)),
        stride(length + vector_gap_batches * batch_width),
        passes(columns(nullptr, 0)) {}

  implicit::Columns columns(Vector first, int count) const { return {first, count, rows, stride}; }

  int rows;
  std::size_t stride;
  implicit::VectorPasses passes;
  std::vector<Array<double>> storage;
};

VectorSpace::VectorSpace(std::size_t length) : parts_(std::make_unique<Parts>(length)) {}

VectorSpace::~VectorSpace() = default;

std::vector<Vector> VectorSpace::allocate(const char* label, int count) {
  parts_->storage.push_back(allocate_streamed<double>(label, count * parts_->stride));
  std::vector<Vector> vectors(count);
  for (int i = 0; i < count; ++i) vectors[i] = parts_->storage.back().data() + i * parts_->stride;
  return vectors;
}

std::vector<double> VectorSpace::dots(Vector first, int count, Vector vector) const {
  const Parts& parts = *parts_;
  declare_cost([&] { return 1.0 * parts.rows * batch_width * Cost{2.0 * count, 8.0 * count}; });
  return ranks::sums(parts.passes.dots(parts.columns(first, count), parts.columns(vector, 1)));
}

double VectorSpace::norm(Vector vector) const { return std::sqrt(dots(vector, 1, vector)[0]); }

void VectorSpace::add(Vector first, const std::vector<double>& weights, double kept,
                      Vector vector) const {
  const Parts& parts = *parts_;
  const int count = static_cast<int>(weights.size());
  implicit::Numbers<capacity> numbers;
  std::copy(weights.begin(), weights.end(), numbers.values);
  declare_cost([&] {
    const double terms = count + (kept == 0 ? 0 : 1);
    return 1.0 * parts.rows * batch_width * Cost{2 * terms, 8 * (terms + 1)};
  });
  parts.passes.add(parts.columns(first, count), numbers, kept, parts.columns(vector, 1));
}

}  // namespace corral
