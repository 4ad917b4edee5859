#include <fmt/format.h>

#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/embedded.hpp"
#include "src/cli/python.hpp"
#include "src/io/output_file.hpp"
#include "src/io/output_folder.hpp"
#include "src/roofline/report.hpp"

namespace corral {

void roofline_command(const CaseArguments& input, const RooflineArguments& arguments) {
  Case setup = input.file.empty() ? embedded_case(embedded_benchmark(), "smooth", input.overrides)
                                  : load_case(input);
  print_warnings(setup);
  Simulation simulation(std::move(setup));
  const std::filesystem::path folder = arguments.folder;
  ranks::on_root([&] { require_output_folder(folder); });
  print_opening(simulation);

  const Roofline roofline = measure_roofline(simulation, arguments.seconds);
  if (!ranks::is_root()) return;
  write_file(folder / "roofline.txt", roofline.table());
  write_file(folder / "roofline.json", roofline.json(simulation));
  say("\n{}\nThe table and its JSON are in {}\n", roofline.table(), folder.string());
  try {
    run_python(embedded_roofline_plotter(),
               {(folder / "roofline.json").string(), (folder / "roofline.png").string()});
    say("Drew {}\n", (folder / "roofline.png").string());
  } catch (const std::runtime_error& error) {
    // The nodes of a cluster often have no matplotlib.
    warn(std::string("there is no plot: ") + error.what());
  }
}

}  // namespace corral
