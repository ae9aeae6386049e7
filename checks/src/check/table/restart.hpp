#pragma once

#include <optional>
#include <string>

#include <hashflood/detail/check/test_scope.hpp>

#include "check/table/host.hpp"

// Fresh processes. A fork inherits every static seed and the address layout, so in forks a sound seed per
// process looks like a constant. A fresh process runs this program again from its start, or under a test
// framework only the running test, and becomes a host when it reaches the same check. The checks before that
// one are not repeated: they return the reports that they gave the first time, so that the program takes the
// same path.
namespace hashflood::detail::checking {

/// One call of a check, told apart from every other in the same test.
class check_call {
 public:
  check_call(const table_maker& subject, const check_options& options);

  /// In a fresh process, serves jobs if this is the wanted check and else gives its earlier report. In the
  /// original process, gives nothing.
  std::optional<check_report> take_over(const table_setup& setup) const;
  void remember(const check_report& report) const;

  /// Starts a fresh process, which needs `briefing()` before it can be ready. The `wrapper` goes before its
  /// words.
  std::unique_ptr<host> start_fresh_host(std::vector<std::string> wrapper) const;
  std::string briefing() const;

  /// The shell words that run this test again.
  std::string command() const;

 private:
  test_scope scope_;
  std::string name_;
  std::vector<std::string> arguments_;  ///< With which the program runs only this test.
};

}  // namespace hashflood::detail::checking
