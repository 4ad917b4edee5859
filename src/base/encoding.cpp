#include "src/base/encoding.hpp"

#include <iconv.h>

#include <cstdint>

namespace corral {
namespace {

std::optional<std::string> decode(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(4 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(text) : std::nullopt;
}

}  // namespace

std::optional<std::string> to_utf8(const std::string& bytes) {
  const std::string start = bytes.substr(0, 2);
  if (start.size() == 2 && (start == "\xFF\xFE" || start[1] == 0)) return decode(bytes, "UTF-16LE");
  if (start.size() == 2 && (start == "\xFE\xFF" || start[0] == 0)) return decode(bytes, "UTF-16BE");
  const std::optional<std::string> text = decode(bytes, "UTF-8");
  return text ? text : decode(bytes, "WINDOWS-1252");
}

}  // namespace corral
