#include "src/case/case.hpp"

#include "src/base/errors.hpp"
#include "src/case/reader.hpp"

namespace corral {

Case read_case(const Value& document) {
  check_keys(document, "",
             {"equation", "constants", "mesh", "initial", "boundary", "source", "exact", "space",
              "time", "limiter", "output"});
  for (const std::string table : {"equation", "mesh", "initial"}) {
    if (document.find(table) != nullptr) continue;
    throw InputError(document.place + ": the table [" + table +
                     "] is missing; \"corral new\" prints a case to start from");
  }

  Reader reader{document, {}, {}, {}, {}};
  reader.result.file = document.place;
  for (const auto read :
       {read_constants, read_mesh, read_equation, read_initial, read_boundaries, read_source,
        read_exact, read_space, read_limiter, read_time, read_output}) {
    read(reader);
  }
  reader.result.as_run = as_run_header + reader.constants_text;
  for (const Section& section : reader.sections) reader.result.as_run += section.as_toml();
  return std::move(reader.result);
}

Case read_case(Value document, const std::vector<std::string>& overrides) {
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  return read_case(document);
}

}  // namespace corral
