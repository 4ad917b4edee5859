#include "src/base/control_groups.hpp"

#include <cmath>
#include <fstream>
#include <functional>
#include <iterator>
#include <sstream>
#include <vector>

namespace corral {
namespace {

namespace fs = std::filesystem;

bool lists(const std::string& list, const std::string& word) {
  return (',' + list + ',').find(',' + word + ',') != std::string::npos;
}

/// From lines such as "4:memory:/slurm/job_7". The hierarchy of version 2 has no controller's name.
fs::path own_group(const fs::path& root, const std::string& controller) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(':', first);
    if (last != std::string::npos && lists(line.substr(first, last - first), controller))
      return line.substr(last + 1);
  }
  return {};
}

/// The folders of this process's group and of all above it, in each hierarchy that may have the
/// controller. A container mounts only the part below its own group.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // ID, parent, device, the mounted part, the mount point, ..., type, source, options.
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() < 10) continue;
    const std::string& type = words[words.size() - 3];
    if (type != "cgroup2" && !(type == "cgroup" && lists(words.back(), controller))) continue;
    folders.push_back(root / fs::path(words[4]).relative_path());
    const fs::path group = own_group(root, type == "cgroup2" ? "" : controller);
    for (const fs::path& name : group.lexically_relative(words[3])) {
      if (name == "." || name == "..") break;
      folders.push_back(folders.back() / name);
    }
  }
  return folders;
}

/// The positive number at that place in a file. "max" and -1 stand for no limit.
double number_in(const fs::path& path, int place = 0) {
  std::ifstream file(path);
  std::string word;
  for (int i = 0; i <= place; ++i) file >> word;
  const double number = std::atof(word.c_str());
  return number > 0 ? number : HUGE_VAL;
}

GroupLimit least(const std::vector<fs::path>& folders,
                 const std::function<double(const fs::path&)>& limit_of) {
  GroupLimit limit{HUGE_VAL, {}};
  for (const fs::path& folder : folders) {
    if (const double amount = limit_of(folder); amount < limit.amount)
      limit = {amount, folder.string()};
  }
  return limit;
}

}  // namespace

GroupLimit memory_limit(const fs::path& root) {
  return least(group_folders(root, "memory"), [](const fs::path& group) {
    return std::min(number_in(group / "memory.max"), number_in(group / "memory.limit_in_bytes"));
  });
}

GroupLimit processor_limit(const fs::path& root) {
  return least(group_folders(root, "cpu"), [](const fs::path& group) {
    // A file that is missing gives NaN, which fmin drops.
    return std::fmin(
        number_in(group / "cpu.max") / number_in(group / "cpu.max", 1),
        number_in(group / "cpu.cfs_quota_us") / number_in(group / "cpu.cfs_period_us"));
  });
}

}  // namespace corral
