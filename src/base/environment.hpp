#pragma once

#include <cstdlib>
#include <optional>

namespace corral {

inline bool has_environment(const char* name) { return std::getenv(name) != nullptr; }

/// The whole number that an environment variable starts with; 0 if it starts with none.
inline std::optional<int> environment_number(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional(std::atoi(text));
}

}  // namespace corral
