// With UNUSABLE_KEY, this must give one error, which says what to add.
#include <set>

#include <hashflood/checks.hpp>

struct ticket {
  int number;
  auto operator<=>(const ticket&) const = default;
};

hashflood::check_report check_tickets() {
#ifdef UNUSABLE_KEY
  return hashflood::check_flooding<std::set<ticket>>();
#else
  return hashflood::check_flooding<std::set<ticket>>(
      hashflood::key_builder{[](int number) { return ticket{number}; }});
#endif
}
