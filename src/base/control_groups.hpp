#pragma once
// The limits that Linux's control groups, of version 1 or 2, put on this process. Batch systems and
// containers set them on a group above the process's own.

#include <filesystem>
#include <string>

namespace corral {

struct GroupLimit {
  double amount;      ///< Infinite if there is no limit.
  std::string group;  ///< The one that sets it. All processes in it share the amount.
};

// `root` holds proc/ and the mounts that it names.

/// In bytes.
GroupLimit memory_limit(const std::filesystem::path& root = "/");
/// In cores' worth of time.
GroupLimit processor_limit(const std::filesystem::path& root = "/");

}  // namespace corral
