#pragma once

#include <string>

namespace corral {

/// The manual's page on all keys, in Markdown.
std::string key_reference();

}  // namespace corral
