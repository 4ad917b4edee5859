#include "src/io/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "src/base/errors.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto beat_interval = 1s;
/// A holder that has missed this many beats is dead. A busy file server delays a few.
constexpr int missed_beats = 15;
/// For a new holder to have written its record.
constexpr auto settling_time = 200ms;

std::string own_host() {
  std::string name(256, '\0');
  gethostname(name.data(), name.size() - 1);
  return name[0] == '\0' ? "localhost" : name.c_str();
}

/// The file's one line.
struct Record {
  std::string host;
  long process = 0;
  long beat = 0;

  /// Opening the file anew makes NFS ask its server.
  explicit Record(const fs::path& path) { std::ifstream(path) >> host >> process >> beat; }
};

bool is_alive(const Record& holder, const fs::path& path, bool has_locks) {
  if (holder.process <= 0) return false;
  if (holder.host == own_host()) {
    if (has_locks || (kill(static_cast<pid_t>(holder.process), 0) != 0 && errno == ESRCH))
      return false;
  }
  const auto limit = std::chrono::steady_clock::now() + missed_beats * beat_interval;
  while (std::chrono::steady_clock::now() < limit) {
    std::this_thread::sleep_for(settling_time);
    const Record now(path);
    if (now.beat != holder.beat || now.process != holder.process) return fs::exists(path);
  }
  return false;
}

InputError in_use(const fs::path& path) {
  const Record holder(path);
  return InputError{fmt::format(
      "{}: another run{} is writing to this folder. Wait for it to end, or choose another folder "
      "with --output",
      path.parent_path().string(),
      holder.process > 0 ? fmt::format(" (process {} on {})", holder.process, holder.host) : "")};
}

bool is_same_file(int descriptor, const fs::path& path) {
  struct stat held = {};
  struct stat named = {};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder) : path_(folder / "corral.lock") {
  try {
    while (!try_to_take()) close(descriptor_);
  } catch (const std::exception&) {
    close(descriptor_);
    throw;
  }
  heartbeat_ = std::async(std::launch::async, [this, released = released_.get_future()] {
    for (long beat = 1; released.wait_for(beat_interval) == std::future_status::timeout; ++beat) {
      write_record(beat);
      fsync(descriptor_);
    }
  });
}

FolderLock::~FolderLock() {
  released_.set_value();
  heartbeat_.wait();
  if (is_same_file(descriptor_, path_)) unlink(path_.c_str());
  close(descriptor_);
}

/// False if the holder has removed the file meanwhile.
bool FolderLock::try_to_take() {
  descriptor_ = open(path_.c_str(), O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
  const bool is_new = descriptor_ >= 0;
  if (!is_new && errno == EEXIST) {
    descriptor_ = open(path_.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor_ < 0 && errno == ENOENT) return false;
  }
  if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());

  const bool has_locks = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
  if (!has_locks && errno == EWOULDBLOCK) throw in_use(path_);
  if (!is_new && Record(path_).process == 0) std::this_thread::sleep_for(settling_time);
  const Record earlier(path_);
  if (!is_new && is_alive(earlier, path_, has_locks)) throw in_use(path_);
  if (!is_same_file(descriptor_, path_)) return false;

  write_record(0);
  if (is_new || (has_locks && earlier.host == own_host())) return true;
  // Of several runs that have found the same dead holder, the last to write wins.
  fsync(descriptor_);
  std::this_thread::sleep_for(settling_time);
  const Record winner(path_);
  if (winner.process > 0 && (winner.process != getpid() || winner.host != own_host()))
    throw in_use(path_);
  return true;
}

/// On a full disk the lock still holds, and the run will say that it cannot write.
void FolderLock::write_record(long beat) const {
  const std::string line = fmt::format("{} {} {}\n", own_host(), getpid(), beat);
  [[maybe_unused]] const auto written = pwrite(descriptor_, line.data(), line.size(), 0);
}

}  // namespace corral
