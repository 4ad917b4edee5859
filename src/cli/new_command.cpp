#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/embedded.hpp"

namespace corral {

void new_command(const std::string& example) {
  const std::string wanted = example.empty() ? "sod" : lower_case(example);
  std::vector<std::string> names;
  std::string list = "\n# \"corral new NAME\" prints one of these examples:\n";
  std::string_view text;
  for (const EmbeddedFile& file : embedded_examples()) {
    names.emplace_back(file.name);
    if (file.name == wanted) text = file.text;
    // The first line of an example is a comment that says what it is.
    list += fmt::format("#   {:<20}{}\n", file.name, file.text.substr(2, file.text.find('\n') - 2));
  }
  if (text.empty()) {
    throw InputError(fmt::format("unknown example \"{}\"{}", example, advice(example, names)));
  }
  say("{}{}", text, example.empty() ? list : "");
}

}  // namespace corral
