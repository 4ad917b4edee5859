// Parses the command line, runs the command, and turns exceptions into exit codes.

#include "corral/program.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <sstream>

#include "corral_build.hpp"
#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reference.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/parallel/ranks.hpp"
#include "src/parallel/runtime.hpp"

namespace corral {
namespace {

/// Three meshes give two observed orders, which show whether the order has settled.
constexpr int default_convergence_levels = 3;
/// Each level doubles the cells along a direction, so more would be out of reach even in 1D.
constexpr int max_convergence_levels = 20;

/// Beyond any machine, yet the cells on a side fit an int.
constexpr double max_benchmark_nodes = 1e15;

enum ExitCode { done = 0, other_failure = 1, bad_input = 2, simulation_failed = 3 };

/// Adds a subcommand that takes a case file and --set options.
CLI::App* add_case_command(CLI::App& app, const char* name, const char* help,
                           CaseArguments& input) {
  CLI::App* command = app.add_subcommand(name, help);
  command->add_option("case", input.file, "The case file")->required()->type_name("CASE.toml");
  command
      ->add_option_function<std::string>(
          "--set", [&](const std::string& text) { input.overrides.push_back(text); },
          "Override a key, as in time.cfl=0.1; may be repeated")
      ->trigger_on_parse()
      ->type_name("KEY=VALUE");
  return command;
}

CLI::App* add_plot_command(CLI::App& app, PlotArguments& arguments) {
  CLI::App* plot = app.add_subcommand("plot", "Draw the results of a run, or compare several");
  const auto add_list = [&](const char* name, std::vector<std::string>& list, const char* help) {
    const auto append = [&list](const std::string& text) { list.push_back(text); };
    return plot->add_option_function<std::string>(name, append, help)->trigger_on_parse();
  };
  plot->add_option("folders", arguments.folders, "Output folders")->required()->type_name("DIR");
  plot->add_option("--output", arguments.output, "The picture; default: in the first folder")
      ->type_name("FILE");
  CLI::Option* field =
      plot->add_option("--field", arguments.field,
                       "A variable, temperature, sound_speed, mach, vorticity, schlieren, or a "
                       "formula of them; default for a map: the first variable")
          ->type_name("FORMULA");
  plot->add_option("--window", arguments.window,
                   "The part to show, X0,X1 for curves, or all; default: a small body, or all")
      ->type_name("X0,Y0,X1,Y1");
  CLI::Option* slice =
      plot->add_option("--slice", arguments.slice,
                       "The plane through a 3D run, such as z=0.5; default: z = 0 or the middle")
          ->type_name("AXIS=VALUE");
  CLI::Option* mesh = plot->add_flag("--mesh", arguments.has_mesh, "Draw the cells too");
  CLI::Option* movie =
      plot->add_flag("--movie", arguments.is_movie, "Draw every frame, into a .gif or .mp4 file");
  CLI::Option* surface =
      add_list("--surface", arguments.surfaces,
               "Draw the pressure, or the field, along a monitored boundary; may be repeated")
          ->type_name("NAME")
          ->excludes(mesh, movie, slice);
  add_list("--history", arguments.histories,
           "Draw a column of history.csv or probes.csv; may be repeated")
      ->type_name("COLUMN")
      ->excludes(field, mesh, movie, surface, slice);
  return plot;
}

/// Removes the --kokkos-* options from the arguments, and returns them.
std::vector<std::string> take_kokkos_options(std::vector<std::string>& arguments) {
  const auto start = std::stable_partition(
      arguments.begin(), arguments.end(),
      [](const std::string& argument) { return argument.rfind("--kokkos-", 0) != 0; });
  std::vector<std::string> options(start, arguments.end());
  arguments.erase(start, arguments.end());
  return options;
}

void require_known_command(CLI::App& app, const std::vector<std::string>& arguments) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (!arguments.empty() && command->get_name() == arguments[0]) return;
    // A command with no group is hidden: only the plotter calls it.
    if (!command->get_group().empty()) names.push_back(command->get_name());
  }
  if (arguments.empty()) throw InputError("no command was given\n\n" + app.help());
  const std::string& word = arguments[0];
  if (word[0] == '-') return;
  throw InputError(fmt::format("unknown command \"{}\"{}", word, advice(word, names)));
}

void dispatch(std::vector<std::string> arguments) {
  CLI::App app("High-order solver for shock-dominated flow that stays in the admissible set",
               "corral");
  app.set_version_flag("--version", "Corral " CORRAL_VERSION);
  app.footer("Options that start with --kokkos- go to Kokkos, as in --kokkos-num-threads=4.");
  app.require_subcommand(1);

  CaseArguments input;
  RunArguments running;
  CLI::App* run = add_case_command(app, "run", "Run a case", input);
  run->add_option("--output", running.folder, "The output folder; default: output/CASE")
      ->type_name("DIR");
  CLI::App* resume = add_case_command(app, "resume", "Go on from a run's newest checkpoint", input);
  resume->get_option("case")->description("The run's output folder")->type_name("DIR");
  for (CLI::App* command : {run, resume}) {
    command->add_flag("--plot", running.plots, "Draw the last state into plot.png");
    command->add_flag("--quiet", running.is_quiet,
                      "Print only errors; summary.json has the warnings");
  }

  const CLI::App* check = add_case_command(app, "check", "Check a case and print its size", input);

  int levels = default_convergence_levels;
  CLI::App* convergence =
      add_case_command(app, "convergence", "Errors and orders under refinement", input);
  convergence->add_option("--levels", levels, "The number of meshes; default: 3")
      ->check(CLI::Range(1, max_convergence_levels));

  RooflineArguments profiling;
  CLI::App* roofline = add_case_command(
      app, "roofline", "Time the kernels of a case against the device's roof", input);
  roofline->get_option("case")->required(false)->description(
      "The case file; default: a smooth wave");
  roofline->add_option("--output", profiling.folder, "The output folder; default: output/roofline")
      ->type_name("DIR");
  roofline->add_option("--seconds", profiling.seconds, "Stop stepping after this long; default: 5")
      ->check(CLI::PositiveNumber);

  VerifyArguments verifying;
  CLI::App* verify = app.add_subcommand(
      "verify", "Check this build against exact solutions, and report its speed");
  verify->add_option("--output", verifying.folder, "The output folder; default: output/verify")
      ->type_name("DIR");
  verify
      ->add_option("--nodes", verifying.nodes,
                   "The size of the benchmarks; default: 1e6 for each rank, and 16e6 on a GPU")
      ->check(CLI::Range(1.0, max_benchmark_nodes));

  PlotArguments plotting;
  const CLI::App* plot = add_plot_command(app, plotting);
  bool has_inner_faces = false;
  CLI::App* faces = app.add_subcommand("faces")->group("");
  faces->add_option("folder", input.file)->required();
  faces->add_flag("--inner", has_inner_faces);
  const CLI::App* evaluate = app.add_subcommand("evaluate")->group("");

  std::string example;
  CLI::App* create = app.add_subcommand("new", "Print a commented case file; list the examples");
  create->add_option("example", example, "The example's name");
  const CLI::App* keys =
      app.add_subcommand("keys", "Print the reference of all keys of a case file");
  app.add_subcommand("info", "Print the version, back end, device and libraries");

  const std::vector<std::string> kokkos_options = take_kokkos_options(arguments);
  require_known_command(app, arguments);
  try {
    // CLI11 takes a vector of arguments in reverse order.
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    return write_to_console(text.str());
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }

  if (*plot) {
    if (ranks::is_root()) say("Drew {}\n", plot_command(plotting));
  } else if (*evaluate) {
    evaluate_command();
  } else if (*create) {
    new_command(example);
  } else if (*keys) {
    say("{}", key_reference());
  } else {
    const Runtime runtime(kokkos_options);
    if (*run) {
      run_command(input, running);
    } else if (*resume) {
      resume_command(input, running);
    } else if (*check) {
      check_command(input);
    } else if (*convergence) {
      convergence_command(input, levels);
    } else if (*roofline) {
      roofline_command(input, profiling);
    } else if (*verify) {
      verify_command(verifying);
    } else if (*faces) {
      faces_command(input.file, has_inner_faces);
    } else {
      info_command();
    }
  }
}

/// Runs work(), and returns the exit code and the error message for its outcome.
std::pair<ExitCode, std::string> run_catching(const std::function<void()>& work) {
  try {
    work();
    return {done, {}};
  } catch (const ranks::Idle&) {
    return {done, {}};
  } catch (const InputError& error) {
    return {bad_input, error.what()};
  } catch (const SimulationError& error) {
    return {simulation_failed, error.what()};
  } catch (const std::exception& error) {
    return {other_failure, message_of(error)};
  }
}

}  // namespace

int run_program(int argc, char** argv) {
  std::optional<ranks::Session> session;
  const auto [code, message] = run_catching([&] {
    session.emplace();
    if (!ranks::is_root() && std::freopen("/dev/null", "w", stdout) == nullptr)
      throw std::runtime_error("/dev/null cannot be opened");
    dispatch({argv + 1, argv + argc});
    require_console_written();
  });
  const auto report_error = [&, &text = message] { std::cerr << "corral: error: " + text + '\n'; };
  if (session) return session->agree_on_exit_code(code, report_error);
  report_error();
  return code;
}

}  // namespace corral
