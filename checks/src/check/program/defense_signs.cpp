#include "check/program/defense_signs.hpp"

#include <algorithm>
#include <array>

#include "check/meters/valgrind.hpp"

namespace hashflood::detail::checking {
namespace {

using enum defense_signs::finding;

defense_signs unknown_because(const std::string& reason) {
  return {unknown, "Whether the program has a secret is not known, because " + reason + "."};
}

double instructions_on(const metered_program& program, const key_list& keys) {
  const metered_run run =
      count_with_valgrind(program.program(), program.input_of(keys), program.limits(), {});
  if (!run.work) {
    throw measurement_error(run.why_none);
  }
  return *run.work;
}

defense_signs compare_counts(const metered_program& program) {
  const std::size_t largest = program.screening_keys() / 2;
  const std::array sizes{largest / 64, largest / 8, largest};
  const key_list keys = program.ordinary_keys(largest + sizes[0]);
  // The same keys are added at each size, so that what they cost to read cancels.
  const key_list added = slice(keys, largest, sizes[0]);
  std::array<double, 3> per_key{};
  for (std::size_t i = sizes.size(); i-- > 0;) {
    const key_list held = slice(keys, 0, sizes.at(i));
    const double before = instructions_on(program, held);
    // Two seeds may give one count by chance, but hardly at two sizes.
    if (i > 0 && before != instructions_on(program, held)) {
      return {may_have_a_secret,
              "The program's work varies from run to run, so it may have a secret, though perhaps not for "
              "these keys."};
    }
    per_key.at(i) = (instructions_on(program, joined(held, added)) - before) / static_cast<double>(sizes[0]);
  }
  // Each step adds three comparisons, and each of those takes at least a load, a test and a jump.
  constexpr double least_step = 3 * 3;
  const auto [lower, higher] = std::minmax({per_key[1] - per_key[0], per_key[2] - per_key[1]});
  if (lower >= least_step && higher <= 3 * lower) {
    return {tree, "The program repeats to the instruction, and its cost per key grows as a tree's does."};
  }
  return {
      none,
      "The program shows no secret: it repeats to the instruction, and its cost per key does not grow as a "
      "tree's does. So its hash is fixed, and anyone "
      "who reads its source can flood it, unless it bounds its chains or takes its seed from an address."};
}

}  // namespace

defense_signs look_for_a_defense(const metered_program& program) {
  if (const std::string obstacle = valgrind_obstacle(program.start_up(), false); !obstacle.empty()) {
    return unknown_because(obstacle);
  }
  try {
    return compare_counts(program);
  } catch (const measurement_error& error) {
    return unknown_because(error.what());
  }
}

}  // namespace hashflood::detail::checking
