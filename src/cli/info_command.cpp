#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"

namespace corral {

void info_command() { say("{}", describe_build()); }

}  // namespace corral
