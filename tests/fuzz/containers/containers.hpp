#pragma once

#include <cstddef>
#include <string_view>

// Each reads its input as a script, and runs it on a container and on its standard twin. A difference or a
// leak throws `std::logic_error`.
namespace hashflood::test {

/// What a script made happen, so that a test can tell that its scripts reach the hard cases.
struct script_events {
  std::size_t exceptions = 0;
  std::size_t reentries = 0;
  std::size_t rekeyings = 0;
  std::size_t most_elements = 0;
};

script_events exercise_guarded_map(std::string_view input);
script_events exercise_guarded_set(std::string_view input);
script_events exercise_skip_list_map(std::string_view input);
script_events exercise_static_map(std::string_view input);

}  // namespace hashflood::test
