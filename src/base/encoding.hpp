#pragma once

#include <optional>
#include <string>

namespace corral {

/// From UTF-8, UTF-16 or Windows-1252, whichever the bytes are. A byte-order mark stays.
std::optional<std::string> to_utf8(const std::string& bytes);

}  // namespace corral
