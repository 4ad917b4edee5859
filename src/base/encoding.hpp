#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace corral {

/// From UTF-8, UTF-16 or Windows-1252, whichever the bytes are. A byte-order mark stays.
std::optional<std::string> to_utf8(const std::string& bytes);

/// Keeps what is UTF-8, and takes each other byte for Latin-1. A path may be any mixture.
std::string as_valid_utf8(std::string_view bytes);

}  // namespace corral
