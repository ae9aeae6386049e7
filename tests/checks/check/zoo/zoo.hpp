#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include <hashflood/check_report.hpp>

namespace hashflood::test {

using table_check = std::function<check_report(const check_options&)>;

struct specimen {
  std::string name;
  outcome expected;
  table_check check;  ///< Empty when it needs a library that is not installed.
};

inline std::ostream& operator<<(std::ostream& stream, const specimen& each) { return stream << each.name; }

/// The sixteen kinds of fault that have been reported against real software, each with its repaired twin.
std::vector<specimen> faults_and_twins();
/// The same kinds with other constants, key types and table designs.
std::vector<specimen> fault_variants();
std::vector<specimen> sound_tables();

}  // namespace hashflood::test
