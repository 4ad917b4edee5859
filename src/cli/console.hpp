#pragma once
// Standard output. A write that fails does not throw: a run must outlive its terminal.

#include <fmt/format.h>

namespace corral {

void write_to_console(const std::string& text);

template <class... Values>
void say(fmt::format_string<Values...> format, Values&&... values) {
  write_to_console(fmt::format(format, std::forward<Values>(values)...));
}

/// On standard error, from the first rank alone.
void warn(const std::string& warning);

/// Throws if something was not written, unless that was because its reader had gone.
void require_console_written();

}  // namespace corral
