#include "src/cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/base/text.hpp"
#include "src/case/columns.hpp"
#include "src/cli/console.hpp"

namespace corral {
namespace {

constexpr const char* clear_line = "\r\033[K";

/// The traditional width, for a terminal that reports none.
constexpr int default_terminal_width = 80;
/// Often enough to look continuous, and rarely enough to cost nothing.
constexpr double redraw_seconds = 0.1;
/// A log gets a line this often, and at each tenth of the run, so that it stays short.
constexpr double log_seconds = 30;
// The bar leaves the rest of a line of the default width to the text, which is longer if it has an
// implicit solver's iteration counts.
constexpr int bar_width = 28;
constexpr int implicit_bar_width = 6;

int terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                         : default_terminal_width;
}

/// The fraction of the end time or of the limit on steps, whichever is larger.
double fraction_done(const TimeSettings& settings, const Statistics& statistics) {
  const double steps =
      settings.max_steps ? static_cast<double>(statistics.steps) / *settings.max_steps : 0;
  return std::max(statistics.time / settings.end, steps);
}

}  // namespace

Progress::Progress(const Simulation& simulation)
    : simulation_(simulation),
      settings_(simulation.setup().time),
      initial_fraction_(fraction_done(settings_, simulation.statistics())),
      is_terminal_(isatty(STDOUT_FILENO) != 0) {}

Progress::~Progress() {
  if (is_terminal_) write_to_console(clear_line);
}

/// Every iteration has its line, as they are few, and their course tells more than the last.
void Progress::show_iteration(const Statistics& statistics) const {
  std::string line =
      fmt::format("  {:>4}  residual {:.2e}  GMRES {:<3}", statistics.steps,
                  statistics.steady.relative(), statistics.last_step_solver.linear_iterations);
  const Case& setup = simulation_.setup();
  auto value = simulation_.readings().loads.begin();
  for (const MonitorSettings::Boundary& boundary : setup.monitor.boundaries) {
    line += "  " + boundary.name + ':';
    for (const std::string& column : load_columns(setup)) {
      const bool is_shown = setup.monitor.reference_area
                                ? column == "lift" || column == "drag"
                                : column == "mass_flow" || vector_of_column(column) == "force";
      if (is_shown) line += fmt::format(" {} {:.6g}", column, *value);
      ++value;
    }
  }
  say("{}\n", line);
}

void Progress::update(const Statistics& statistics) {
  if (settings_.method.is_steady) return show_iteration(statistics);
  const double fraction = fraction_done(settings_, statistics);
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const int tenths = static_cast<int>(10 * fraction);
  const bool is_due = is_terminal_
                          ? seconds > shown_seconds_ + redraw_seconds
                          : seconds > shown_seconds_ + log_seconds || tenths > shown_tenths_;
  if (!is_due) return;
  shown_seconds_ = seconds;
  shown_tenths_ = tenths;

  std::string line =
      fmt::format("{:3.0f}%  t = {:<10.4g} step {:<7} {} left", std::floor(100 * fraction),
                  statistics.time, statistics.steps,
                  describe_seconds(seconds * (1 - fraction) / (fraction - initial_fraction_)));
  SolverCounts solver = statistics.solver;
  if (solver.stages == 0) solver = statistics.low_order_solver;
  if (solver.stages > 0)
    line +=
        fmt::format(", Newton {}, GMRES {}", solver.newton_iterations, solver.linear_iterations);
  if (solver.unconverged_stages > 0)
    line += fmt::format(", {} unconverged", solver.unconverged_stages);
  if (is_terminal_) {
    const int width = solver.stages > 0 ? implicit_bar_width : bar_width;
    const std::string bar(static_cast<std::size_t>(width * fraction), '#');
    say("{}{:.{}}", clear_line, fmt::format("  [{:.<{}}] {}", bar, width, line),
        terminal_width() - 1);
  } else {
    say("  {}\n", line);
  }
}

}  // namespace corral
