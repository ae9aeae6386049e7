#include <ctime>
#include <fstream>
#include <sstream>

#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <hashflood/detail/parallel.hpp>
#include <hashflood/detail/record/environment.hpp>
#include <hashflood/detail/text.hpp>

#include "build_info.hpp"

namespace hashflood::detail {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) {
      return std::string(trim(std::string_view(line).substr(line.find(':') + 1)));
    }
  }
  return "unknown";
}

std::string system_name() {
  utsname system{};
  return uname(&system) == 0 ? fmt::format("{} {}", system.sysname, system.machine) : "unknown";
}

std::string standard_library() {
#if defined(_GLIBCXX_RELEASE)
  return fmt::format("libstdc++ {}", _GLIBCXX_RELEASE);
#elif defined(_LIBCPP_VERSION)
  return fmt::format("libc++ {}", _LIBCPP_VERSION);
#else
  return "unknown";
#endif
}

/// Flags with a path say where the build was made, which a published report should not.
std::string flags_without_paths() {
  std::istringstream flags(build_info::flags);
  std::string kept;
  for (std::string flag; flags >> flag;) {
    if (flag.find('/') == std::string::npos) {
      kept.append(kept.empty() ? "" : " ").append(flag);
    }
  }
  return kept;
}

}  // namespace

std::string_view hashflood_version() { return build_info::version; }

std::vector<fact> describe_environment() {
  return {{"hashflood", "hashflood", build_info::version},
          {"compiler", "Compiler", build_info::compiler},
          {"flags", "Build flags", flags_without_paths()},
          {"standard_library", "Standard library", standard_library()},
          {"system", "System", system_name()},
          {"processor", "Processor", processor_name()},
          {"cores", "Cores", available_cores()},
          {"date", "Date", fmt::format("{:%Y-%m-%d}", fmt::gmtime(std::time(nullptr)))}};
}

}  // namespace hashflood::detail
