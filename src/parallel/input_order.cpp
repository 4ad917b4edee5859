#include "src/parallel/input_order.hpp"

#include <exception>

#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

constexpr std::int64_t stretch = 4096;

struct Entry {
  std::int64_t number;
  std::size_t size;
};

std::string merge(const std::map<int, std::string>& lists,
                  const std::map<int, std::string>& contents) {
  std::map<std::int64_t, std::string_view> cells;
  for (const auto& [rank, list] : lists) {
    std::size_t start = 0;
    for (const auto& [number, size] : ranks::from_bytes<Entry>(list)) {
      cells[number] = std::string_view(contents.at(rank)).substr(start, size);
      start += size;
    }
  }
  std::string bytes;
  for (const auto& cell : cells) bytes += cell.second;
  return bytes;
}

}  // namespace

void gather_in_input_order(const Mesh& mesh, const AppendCell& append,
                           const std::function<void(const std::string&)>& take) {
  std::exception_ptr error;
  int next = 0;
  for (std::int64_t first = 0; first < mesh.total_cells(); first += stretch) {
    std::vector<Entry> entries;
    std::string bytes;
    for (; next < mesh.owned_cells && mesh.input_number(next) < first + stretch; ++next) {
      const std::size_t start = bytes.size();
      append(mesh.cell_of_input(next), mesh.input_number(next), bytes);
      entries.push_back({mesh.input_number(next), bytes.size() - start});
    }
    if (ranks::count() > 1) {
      const auto lists = ranks::exchange({{0, ranks::to_bytes(entries)}});
      bytes = merge(lists, ranks::exchange({{0, bytes}}));
    }
    try {
      if (ranks::is_root() && !error) take(bytes);
    } catch (const std::exception&) {
      error = std::current_exception();
    }
  }
  ranks::together([&] {
    if (error) std::rethrow_exception(error);
  });
}

}  // namespace corral
