#include "src/cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "src/base/text.hpp"
#include "src/cli/console.hpp"

namespace corral {
namespace {

constexpr const char* clear_line = "\r\033[K";

int terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

double part_done(const TimeSettings& settings, const Statistics& statistics) {
  const double steps =
      settings.max_steps ? static_cast<double>(statistics.steps) / *settings.max_steps : 0;
  return std::max(statistics.time / settings.end, steps);
}

}  // namespace

Progress::Progress(const TimeSettings& settings, const Statistics& start)
    : settings_(settings),
      first_part_(part_done(settings, start)),
      is_terminal_(isatty(STDOUT_FILENO) != 0) {}

Progress::~Progress() {
  if (is_terminal_) write_to_console(clear_line);
}

void Progress::update(const Statistics& statistics) {
  const double part = part_done(settings_, statistics);
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const int tenths = static_cast<int>(10 * part);
  const bool is_due = is_terminal_ ? seconds > shown_seconds_ + 0.1
                                   : seconds > shown_seconds_ + 30 || tenths > shown_tenths_;
  if (!is_due) return;
  shown_seconds_ = seconds;
  shown_tenths_ = tenths;

  std::string line = fmt::format("{:3.0f}%  t = {:<10.4g} step {:<7} {} left",
                                 std::floor(100 * part), statistics.time, statistics.steps,
                                 describe_seconds(seconds * (1 - part) / (part - first_part_)));
  SolverCounts solver = statistics.solver;
  if (solver.stages == 0) solver = statistics.low_order_solver;
  if (solver.stages > 0)
    line +=
        fmt::format(", Newton {}, GMRES {}", solver.newton_iterations, solver.linear_iterations);
  if (solver.unconverged_stages > 0)
    line += fmt::format(", {} unconverged", solver.unconverged_stages);
  if (is_terminal_) {
    // The counts need the room.
    const int width = solver.stages > 0 ? 6 : 28;
    const std::string bar(static_cast<std::size_t>(width * part), '#');
    say("{}{:.{}}", clear_line, fmt::format("  [{:.<{}}] {}", bar, width, line),
        terminal_width() - 1);
  } else {
    say("  {}\n", line);
  }
}

}  // namespace corral
