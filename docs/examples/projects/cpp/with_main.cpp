#include <iostream>
#include <set>

#include <hashflood/checks.hpp>

int main() {
  const hashflood::check_report report = hashflood::check_flooding<std::set<int>>();
  std::cout << report;
  return report ? 0 : 1;
}
