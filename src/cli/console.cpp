#include "src/cli/console.hpp"

#include <cstring>

#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

int first_error = 0;

}  // namespace

void write_to_console(const std::string& text) {
  const bool is_written =
      std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
  if (!is_written && first_error == 0) first_error = errno;
}

void warn(const std::string& warning) {
  if (ranks::is_root()) std::fputs(("corral: warning: " + warning + '\n').c_str(), stderr);
}

void require_console_written() {
  // A terminal that has hung up gives EIO.
  if (first_error == 0 || first_error == EPIPE || first_error == EIO) return;
  throw std::runtime_error(std::string("standard output cannot be written: ") +
                           std::strerror(first_error));
}

}  // namespace corral
