#include <hashflood/guarded_map.hpp>
#include <hashflood/guarded_set.hpp>

#include "script_runner.hpp"

namespace hashflood::test {
namespace {

/// With a bound of 2 groups, chance alone re-keys, escalates and gives up on the bound.
template <class Elements, std::size_t Bound = 2>
using staged_table = detail::guarded_table<Elements, failing_allocator<typename Elements::value_type>,
                                           detail::native_matcher, stage, Bound>;

template <class Key, class Mapped, std::size_t Bound = 2>
using staged_map = detail::map_interface<staged_table<detail::map_elements<Key, Mapped>, Bound>>;

template <class Key>
using staged_set = detail::table_interface<staged_table<detail::set_elements<Key>>>;

}  // namespace

script_events exercise_guarded_map(std::string_view input) {
  return run_script<staged_map<long, double, guarded_map<int, int>::probe_bound>,
                    staged_map<double, tricky<mobility::move_only>>,
                    staged_map<tricky<mobility::safe_move>, tricky<mobility::throwing_move>>>(input);
}

script_events exercise_guarded_set(std::string_view input) {
  return run_script<staged_set<double>, staged_set<tricky<mobility::safe_move>>,
                    staged_set<tricky<mobility::throwing_move>>>(input);
}

}  // namespace hashflood::test
