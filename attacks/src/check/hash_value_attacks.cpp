// Attacks that study the values of the subject's hash.
#include <algorithm>
#include <memory>
#include <unordered_set>
#include <utility>

#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/detail/check/key_fields.hpp>
#include <hashflood/detail/discovery.hpp>
#include <hashflood/detail/live_table.hpp>

namespace hashflood::detail::checking {
namespace {

constexpr std::size_t searched_keys = 1000;
/// Enough for the slots of a table of `searched_keys` keys.
constexpr unsigned searched_bits = 11;

batch_hash hash_of(const adversary& attacker) {
  return [&attacker](const key_list& keys) {
    run_result run = attacker.study({keys, {{action::hash, 0, key_count(keys)}}});
    if (run.end != run_end::finished) {
      throw measurement_error("while it hashed keys, " + run.ending);
    }
    return std::move(run.values);
  };
}

std::vector<std::uint64_t> sample_of(const adversary& attacker) {
  return hash_of(attacker)(attacker.random_keys(64));
}

oracle_request request_for(const adversary& attacker, std::size_t count, const oracle_budget& budget) {
  oracle_request request{attacker.schema().kind(), count, attacker.schema().rules, attacker.seed(), budget};
  request.rules.key_bits = attacker.schema().bits;
  return request;
}

constexpr oracle_budget command_budget{.queries = 3'000'000, .calls = 80, .batch = 500'000};

attack_variant keys_in_one_bucket(const adversary& attacker, const bucket_rule& rule, std::size_t count,
                                  const oracle_budget& budget) {
  return thinned_variant("", search_bucket(hash_of(attacker), rule, request_for(attacker, count, budget)),
                         attacker);
}

/// The search waits until the runner asks for the keys.
attack_variant searched_variant(const adversary& attacker, std::string label, std::size_t count,
                                const bucket_rule& rule) {
  const auto found = std::make_shared<std::optional<attack_variant>>();
  const auto make = [=, &attacker](std::size_t size) {
    if (!*found) {
      oracle_budget budget = command_budget;
      budget.queries *= (count + searched_keys - 1) / searched_keys;
      *found = keys_in_one_bucket(attacker, rule, count, budget);
    }
    return (*found)->make(size * (*found)->sizes.screening / count);
  };
  return {.label = std::move(label),
          .make = make,
          .sizes = {{count / 16, count / 4, count}, count},
          .is_learned = true,
          .is_small = true};
}

bool seed_follows_clock(const adversary& attacker) {
  attacker.target().start_together(0);
  const std::vector<std::uint64_t> together = sample_of(attacker);
  if (together != sample_of(attacker)) {
    return false;
  }
  attacker.target().start_together(0);
  return together != sample_of(attacker);
}

/// The victims start with the hash commands, and wait for their input while the keys are chosen.
attack_variant clock_variant(const adversary& attacker, std::size_t wanted, unsigned bits) {
  constexpr unsigned victims = 48;
  const std::size_t count = std::min(wanted, attacker.target().sizes().sizes.back());
  const oracle_budget budget{
      .queries = count << bits, .calls = studies_together, .batch = (count << bits) / studies_together};
  const auto make = [=, &attacker, keys = attack_variant{}, waiting = 0U](std::size_t size) mutable {
    if (waiting == 0) {
      attacker.target().start_together(waiting = victims);
      keys = keys_in_one_bucket(attacker, bucket_rule::low_bits(bits), count, budget);
    }
    --waiting;
    return keys.make(size * keys.sizes.screening / count);
  };
  return {.label = "keys from a hash command started in the same second",
          .make = make,
          .sizes = {{count / 16, count / 4, count}, count},
          .is_learned = true,
          .is_small = true,
          .expires = true};
}

attack_plan learned_plan_of(const key_recipes& recipes, const adversary& attacker) {
  attack_plan plan = plan_of(recipes, attacker);
  for (attack_variant& variant : plan.variants) {
    variant.is_learned = true;
    variant.may_share_a_look = false;
  }
  return plan;
}

/// Random keys, in which one field is chosen bit by bit to give them all the first one's hash. That works
/// where the field goes in last, by additions, XORs and odd multiplications, whose carries only move up.
/// Empty if it does not.
string_keys solved_for(const adversary& attacker, std::size_t field, std::size_t count) {
  const key_schema& schema = attacker.schema();
  auto keys = std::get<string_keys>(attacker.random_keys(count));
  const unsigned bits = std::min(schema.fields[field].bits, 64U);
  for (unsigned bit = 0;; ++bit) {
    const std::vector<std::uint64_t> values = hash_of(attacker)(keys);
    const auto differ_in = [&](std::uint64_t mask) {
      return std::ranges::any_of(values,
                                 [&](std::uint64_t value) { return ((value ^ values[0]) & mask) != 0; });
    };
    if (differ_in(low_mask(bit))) {
      return {};
    }
    if (bit == bits || !differ_in(low_mask(64))) {
      return keys;
    }
    for (std::size_t i = 0; i < keys.size(); ++i) {
      field_values fields = unpack_fields(schema, keys[i]);
      fields[field].number ^= (values[i] ^ values[0]) & std::uint64_t{1} << bit;
      keys[i] = pack_fields(schema, fields);
    }
  }
}

}  // namespace

attack_plan plan_solved_field(adversary& attacker) {
  key_recipes recipes;
  for (std::size_t field = 0; field < attacker.schema().fields.size() && recipes.empty(); ++field) {
    if (attacker.schema().fields[field].is_integer() && !solved_for(attacker, field, 64).empty()) {
      const key_list keys = solved_for(attacker, field, attacker.target().sizes().sizes.back());
      recipes.push_back(
          {"field " + std::to_string(field + 1), [keys](std::size_t size) { return slice(keys, 0, size); }});
    }
  }
  attack_plan plan = learned_plan_of(recipes, attacker);
  plan.found_nothing = "no field can be solved for a hash value";
  return plan;
}

attack_plan plan_hash_structure(adversary& attacker) {
  constexpr std::size_t most_weaknesses = 3;
  constexpr std::size_t most_keys = 8192;
  const subject_abilities can = attacker.target().can();
  const std::size_t count = std::min(attacker.target().sizes().sizes.back(), most_keys) + absent_keys(can);
  oracle_request request =
      request_for(attacker, count, can.is_program ? command_budget : oracle_budget{2'500'000});
  // A subject that looks up keys is searched by cost, which suits any way of choosing a slot.
  request.may_search = !can.finds;
  const discovery found = discover([&] { return hash_of(attacker); }, request);
  key_recipes recipes;
  for (const weakness& each : found.weaknesses) {
    if (each.survives_reseeding && recipes.size() < most_weaknesses) {
      recipes.push_back(
          {each.description, [keys = each.keys](std::size_t size) { return slice(keys, 0, size); }});
    }
  }
  attack_plan plan = learned_plan_of(recipes, attacker);
  for (attack_variant& variant : plan.variants) {
    variant.cause = std::exchange(variant.label, "");
  }
  plan.found_nothing = "the hash shows no structure that outlives its seed";
  return plan;
}

attack_plan plan_bucket_search(adversary& attacker) {
  const std::vector<std::uint64_t> sample = sample_of(attacker);
  if (sample != sample_of(attacker)) {
    return {.found_nothing = "the hash differs from one process to the next"};
  }
  const unsigned width = std::max(bit_length(*std::max_element(sample.begin(), sample.end())), searched_bits);
  const std::size_t most = attacker.target().sizes().sizes.back();
  const std::size_t count = std::min(searched_keys, most);
  const std::uint64_t prime = live_bucket_counts<std::unordered_set<std::size_t>>(count).back();
  attack_plan plan;
  const auto add = [&](const char* label, const bucket_rule& rule) {
    plan.variants.push_back(searched_variant(attacker, label, count, rule));
    // Reading a key can cost as much as a long chain.
    plan.variants.push_back(searched_variant(attacker, label, std::min(4 * count, most), rule));
    plan.variants.back().is_follow_up = true;
  };
  if (attacker.told_buckets()) {
    add("hashes with one remainder by --buckets", bucket_rule::modulo(*attacker.told_buckets()));
  } else {
    plan.caveat =
        "The hash is the same in every process, so a table of another size than those tried may flood; pass "
        "--buckets.";
  }
  add("hashes with the same low bits", bucket_rule::low_bits(searched_bits));
  add("hashes in one bucket of std::unordered_map", bucket_rule::modulo(prime));
  add("hashes with the same top bits", bucket_rule::top_bits(searched_bits, width));
  return plan;
}

attack_plan plan_clock_seed(adversary& attacker) {
  if (!seed_follows_clock(attacker)) {
    return {.found_nothing = "the hash does not follow the clock"};
  }
  // Only CPU time can judge these keys, and a chain in an array costs little of it. Twice as many keys need
  // one more bit to stay in one chain of a table that grows.
  attack_plan plan{{clock_variant(attacker, 3 * searched_keys, searched_bits),
                    clock_variant(attacker, 8 * searched_keys, searched_bits + 1)}};
  plan.variants.back().is_follow_up = true;
  plan.variants.resize(plan.variants[0].sizes.screening < plan.variants[1].sizes.screening ? 2 : 1);
  return plan;
}

}  // namespace hashflood::detail::checking
