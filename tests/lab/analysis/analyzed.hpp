#pragma once

#include <string>
#include <string_view>

#include <hashflood/detail/analysis/analysis.hpp>

namespace hashflood::detail::analyzing {

inline key_dump dump_of(std::string_view bytes, const dump_options& options = {}) {
  key_dump dump;
  memory_source source(bytes);
  read_dump(source, "dump", options, dump);
  return dump;
}

inline record analyzed(const string_keys& keys, const analysis_request& request = {}) {
  key_dump dump;
  dump.start_file("dump");
  for (std::size_t line = 0; line < keys.size(); ++line) {
    dump.add(keys[line], line + 1);
  }
  return analyze_dump(dump, request);
}

}  // namespace hashflood::detail::analyzing
