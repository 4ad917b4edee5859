#pragma once

#include <filesystem>
#include <optional>

namespace corral {

/// Makes the folder. Throws InputError if it cannot be written.
void require_output_folder(const std::filesystem::path& folder);

/// Creates the folder. Results that it already holds move to a new subfolder, previous-N, which is
/// returned; other files stay. Throws InputError if the folder cannot be used.
std::optional<std::filesystem::path> prepare_output_folder(const std::filesystem::path& folder);

}  // namespace corral
