#include "src/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace corral {
namespace {

/// Only this much of a word is compared, which bounds the cost of the edit distance.
constexpr std::size_t max_compared_length = 100;
/// A misspelling has up to about one edit for this many letters; beyond that it is another word.
constexpr std::size_t letters_per_edit = 3;
/// A shorter word would be a substring of too many others by chance.
constexpr std::size_t min_substring_length = 3;

/// The number of insertions, deletions, substitutions and swaps of adjacent letters from a to b:
/// the restricted Damerau-Levenshtein distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  text = result.append(text, done);
}

std::string list_of(const std::vector<std::string>& words, std::string_view last) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 < words.size() ? ", " : fmt::format(" {} ", last);
    text += words[i];
  }
  return text;
}

std::string closest(std::string_view word, const std::vector<std::string>& choices) {
  const std::string typed = lower_case(word.substr(0, max_compared_length));
  std::string best;
  std::size_t least = std::max<std::size_t>(1, (typed.size() + 1) / letters_per_edit) + 1;
  for (const std::string& choice : choices) {
    const std::size_t distance = edit_distance(typed, lower_case(choice));
    if (distance < least && distance < std::max(typed.size(), choice.size())) {
      least = distance;
      best = choice;
    }
  }
  // Failing that, take a choice that contains the word or is contained in it.
  if (!best.empty() || typed.size() < min_substring_length) return best;
  for (const std::string& choice : choices) {
    const bool overlaps =
        choice.find(typed) != std::string::npos ||
        (choice.size() >= min_substring_length && typed.find(choice) != std::string::npos);
    if (overlaps) return choice;
  }
  return {};
}

std::string advice(std::string_view word, const std::vector<std::string>& choices) {
  if (choices.empty()) return {};
  const std::string guess = closest(word, choices);
  return (guess.empty() ? "." : fmt::format("; did you mean \"{}\"?", guess)) +
         (choices.size() == 1 ? " The only choice is " : " The choices are ") +
         list_of(choices, "and");
}

std::string describe(Position point, int dim) {
  if (dim == 1) return fmt::format("x = {:.6g}", point.x);
  const std::array coordinates = {point.x, point.y, point.z};
  return fmt::format("({}) = ({:.6g})",
                     fmt::join(axis_names.begin(), axis_names.begin() + dim, ", "),
                     fmt::join(coordinates.begin(), coordinates.begin() + dim, ", "));
}

std::string message_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr) return error.what();
  return "out of memory. Use fewer cells or a lower degree, or give the job more memory";
}

std::string describe_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    // From 999.5 on, three digits would round to 1e+03.
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

std::string describe_seconds(double seconds) {
  if (seconds < 10) return fmt::format("{:.2g} s", seconds);
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.3g} h", seconds / 3600);
}

}  // namespace corral
