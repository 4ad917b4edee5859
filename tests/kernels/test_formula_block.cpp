#include "kernels/formula/block.hpp"
#include "src/formula/formula.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_formula.hpp"

namespace corral::test {

TEST_CASE("Packs give the values that doubles give", "[formulas]") {
  int values = 0;
  int passed_over = 0;
  const auto compare = [&](const std::string& text, const auto& draw) {
    const Formula formula(text, {{}, 2, true}, "");
    const formula::Program program = compile({formula});
    formula::Block block;
    for (int k = 0; k < formula::block_size; ++k) {
      for (int input = 0; input <= formula::time_input; ++input)
        block(input, k) = from_lanes([&](int) { return draw(); });
    }
    block.run(program.view());
    for (int i = 0; i < formula::block_size * lanes; ++i) {
      const auto entry = [&](int index) { return lane_of(block(index, i / lanes), i % lanes); };
      const auto at = [&](double moved) {
        return formula({entry(0) * (1 + moved), entry(1) * (1 + 2 * moved)},
                       entry(formula::time_input) * (1 - 3 * moved));
      };
      const double found = entry(program.view().results[0]);
      ++values;
      if (found == at(0) || (std::isnan(found) && std::isnan(at(0)))) continue;
      // Such as the sine of a huge number, whose value has no digits. Its root is NaN by chance.
      bool has_digits = !(std::abs(at(1e-14) - at(0)) > 0.01 * (1 + std::abs(at(0))));
      for (int k = 1; k <= 16; ++k)
        has_digits = has_digits && std::isnan(at(k * 1e-15)) == std::isnan(at(0));
      passed_over += has_digits ? 0 : 1;
      if (!has_digits) continue;
      CAPTURE(text, entry(0), entry(1), entry(formula::time_input), found, at(0));
      CHECK(std::abs(found - at(0)) <= 1e-13 * (1 + std::abs(at(0))) + std::abs(at(1e-14) - at(0)));
    }
  };
  for (const unsigned seed : sweep_seeds(500)) {
    RandomFormula drawn(seed);
    if (drawn.text.size() < 2000) compare(drawn.text, [&] { return drawn.input(); });
  }
  Random random(1);
  for (const double size : {1e-300, 1e-5, 30.0, 699.0, 800.0, 1e5, 1e20}) {
    for (const char* text :
         {"sin(x)", "cos(x)", "exp(x)", "log(abs(x))", "log(x)", "log(exp(x/1.2))"})
      compare(text, [&] { return size * random.uniform(-1, 1); });
  }
  CHECK(passed_over < values / 20);
}

}  // namespace corral::test
