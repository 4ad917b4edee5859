#include "corral/program.hpp"

int main(int argc, char** argv) { return corral::run_program(argc, argv); }
