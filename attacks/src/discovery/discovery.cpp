#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "algebra/counting.hpp"
#include "discovery/investigation.hpp"

namespace hashflood::detail {
namespace {

/// Keys found by search are worth their cost only where the next instance puts them together too.
void probe_by_search(investigation& study) {
  const std::vector<weakness>& known = study.result().weaknesses;
  const bool has_flood = !known.empty() && known.front().survives_reseeding &&
                         key_count(known.front().keys) == study.request().count;
  if (has_flood || !study.request().may_search || (study.result().seeded && !study.seed_comes_last())) {
    return;
  }
  oracle_request request = study.request();
  request.count = study.count();
  request.budget = study.budget_left();
  // The keys are to be confirmed twice afterwards.
  request.budget.calls -= std::min<std::uint64_t>(request.budget.calls, 2);
  request.budget.queries -= std::min<std::uint64_t>(request.budget.queries, 2 * request.count);
  const std::uint64_t affordable =
      std::min(request.budget.queries, capped_product(request.budget.calls, request.budget.batch));
  const std::uint64_t tries_per_key = affordable / (request.count + request.count / 8 + 32);
  if (tries_per_key < 4) {
    return;
  }
  const unsigned bits = std::min(doublings_for(request.count) + 1, bit_length(tries_per_key) - 1);
  const key_list keys = search_bucket([&](const key_list& batch) { return study.ask(batch); },
                                      bucket_rule::low_bits(bits), request);
  if (study.seed_comes_last()) {
    study.submit("seed-after-hash",
                 fmt::format("the seed is applied after hashing, so keys found to share their low {} bits "
                             "share them under every seed",
                             bits),
                 keys, study.low_bits(bits));
  } else {
    study.submit(
        "bucket-search",
        fmt::format(
            "the hash is the same in every instance, so a search found keys that share their low {} bits",
            bits),
        keys, study.low_bits(bits));
  }
}

}  // namespace

discovery discover(const hash_factory& fresh_instance, const oracle_request& request) {
  constexpr std::array for_strings{probe_ignored_bytes,   probe_polynomial,    probe_linear_strings,
                                   probe_ignored_padding, probe_blind_strings, probe_string_birthday,
                                   probe_by_search};
  constexpr std::array for_integers{probe_ignored_bits,   probe_modular,      probe_linear_integers,
                                    probe_multiplicative, probe_known_mixers, probe_integer_birthday,
                                    probe_by_search};
  investigation study(fresh_instance, request);
  for (probe* run : request.kind == key_kind::integer ? for_integers : for_strings) {
    try {
      run(study);
    } catch (const oracle_budget_spent&) {
      continue;  // A later probe may need less.
    }
    if (study.is_settled()) {
      break;
    }
  }
  return study.result();
}

}  // namespace hashflood::detail
