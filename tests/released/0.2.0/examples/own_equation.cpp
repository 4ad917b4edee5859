// The program `corral`, with one more equation: own_equation run isothermal.toml

#include <corral/program.hpp>

#include "isothermal.hpp"

int main(int argc, char** argv) {
  corral::register_equation<Isothermal, 3>();
  return corral::run_program(argc, argv);
}
