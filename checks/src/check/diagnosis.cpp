#include "check/diagnosis.hpp"

#include <algorithm>
#include <set>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/check/key_changes.hpp>

#include "check/sampler.hpp"

namespace hashflood::detail::checking {
namespace {

constexpr std::string_view use_a_keyed_hash =
    "Hash the whole key with a keyed function, such as hashflood::seeded_hash or SipHash. A seed helps only "
    "if it goes in at the start of the hash.";
constexpr std::string_view draw_a_secret =
    "Draw a secret from a secure random source for each table or process, and hash the whole key with it, as "
    "hashflood::seeded_hash does.";
constexpr std::string_view keep_the_secret =
    "The table has a seed, but these keys collide whatever it is. Change the hash function: "
    "hashflood::seeded_hash and SipHash let the seed act on every part of a key.";

class inquiry {
 public:
  inquiry(adversary& attacker, const trial& harmful, const evidence& found)
      : attacker_(attacker), harmful_(harmful), found_(found) {}

  /// Nothing where the change leaves too few keys.
  std::optional<bool> survives(key_change change) {
    if (!survivals_.contains(change)) {
      const std::optional<key_list> keys =
          changed_keys(attacker_.schema(), harmful_.crafted.keys, change, attacker_.seed());
      const std::optional<double> excess = keys ? excess_of(*keys) : std::nullopt;
      // Keys that still collide cost about as much as before, and others next to nothing.
      survivals_[change] =
          excess ? std::optional(4 * *excess >= excess_of(harmful_.crafted.keys)) : std::nullopt;
    }
    return survivals_[change];
  }

  bool confirms(prediction predicted) {
    using enum key_change;
    const bool are_strings = attacker_.schema().form == key_form::string;
    switch (predicted) {
      case prediction::survives_addition:
        return survives(addition) == true;
      case prediction::survives_addition_or_xor:
        return survives(addition) == true || survives(exclusive_or) == true;
      case prediction::survives_xor:
        return survives(exclusive_or) == true && survives(other_letters) != true;
      case prediction::survives_other_letters:
        return survives(other_letters) == true;
      case prediction::needs_its_letters:
        return survives(other_letters) == false;
      case prediction::needs_its_keys:
        return survives(exclusive_or) == false && (!are_strings || survives(other_letters) == false);
      default:
        return true;
    }
  }

  /// A cause that the experiments show, though the attack was not made for it.
  std::string other_cause() {
    if (attacker_.target().can().hashes && attacker_.schema().form != key_form::composite) {
      if (const attack_plan structure = plan_hash_structure(attacker_); !structure.variants.empty()) {
        return structure.variants.front().cause;
      }
    }
    return confirms(prediction::survives_xor) && survives(key_change::addition) != true
               ? "the hash is linear over GF(2), like a CRC or a fold by XOR"
               : "";
  }

  std::vector<std::uint64_t> hashes_in(unsigned process) const {
    const key_list keys = slice(harmful_.crafted.keys, key_count(harmful_.crafted.keys) / 2, 64);
    return attacker_.target().run({keys, {{action::hash, 0, key_count(keys)}}}, {.process = process}).values;
  }

  std::vector<std::string> changes_seen() const {
    constexpr std::array names{"adding one number to all keys", "XORing one value into all keys",
                               "replacing their letters"};
    std::vector<std::string> clauses;
    for (const auto& [change, survived] : survivals_) {
      if (survived) {
        clauses.push_back(std::string(names.at(static_cast<std::size_t>(change))) +
                          (*survived ? " keeps the flood" : " ends it"));
      }
    }
    return clauses;
  }

 private:
  std::optional<double> excess_of(const key_list& keys) {
    trial changed = harmful_;
    changed.crafted.keys = keys;
    const attack_variant variant{"", [&](std::size_t) { return changed; }, {{harmful_.keys}, harmful_.keys}};
    sampler runs(attacker_.target(), variant, controls_);
    runs.take(harmful_.keys, screening_instance + 1, found_.work);
    const std::optional<sample> seen = runs.last_sample(found_.work);
    return seen ? std::optional(seen->slowdown() - 1) : std::nullopt;
  }

  adversary& attacker_;
  const trial& harmful_;
  const evidence& found_;
  control_runs controls_;
  std::map<key_change, std::optional<bool>> survivals_;
};

/// Looks at the hash alone, where the subject shows it, and at where other seeds put ordinary keys.
void add_remedy(diagnosis& made, std::vector<std::string>& seen, adversary& attacker, const inquiry& asked) {
  const placing placed = attacker.placing_of_ordinary_keys();
  bool has_secret = placed == placing::differs_by_process || placed == placing::differs_by_instance;
  bool lacks_secret = false;
  if (attacker.target().can().hashes) {
    const std::vector<std::uint64_t> values = asked.hashes_in(adversary_process);
    has_secret = has_secret || values != asked.hashes_in(1);
    lacks_secret = !has_secret && !values.empty() && placed == placing::alike;
    if (values.size() > 1 && std::set(values.begin(), values.end()).size() == 1) {
      seen.emplace_back("the keys share their whole hash value");
    }
  }
  if (has_secret || placed == placing::alike) {
    seen.emplace_back(has_secret ? "the subject has a seed"
                                 : "the same ordinary keys collide in every process");
  }
  made.remedy = has_secret ? keep_the_secret : (lacks_secret ? draw_a_secret : use_a_keyed_hash);
}

diagnosis experiment(adversary& attacker, const subject_test& test, const std::string& claimed,
                     const trial& harmful, const evidence& found) {
  inquiry asked(attacker, harmful, found);
  const bool is_confirmed = !claimed.empty() && asked.confirms(test.predicts);
  diagnosis made{.cause = is_confirmed ? claimed : asked.other_cause(), .remedy = std::string(test.remedy)};
  std::vector<std::string> seen = asked.changes_seen();
  if (test.remedy.empty() || !is_confirmed) {
    add_remedy(made, seen, attacker, asked);
  }
  made.seen = join(seen, "; ");
  return made;
}

}  // namespace

diagnosis diagnose(adversary& attacker, const attack_entry& attack, const attack_variant& variant,
                   const trial& harmful, const evidence& found) {
  const subject_test& test = *attack.for_subject;
  const std::string claimed = variant.cause.empty() ? test.cause : variant.cause;
  if (attack.name == "ordinary-keys" && found.result != outcome::floods) {
    return {
        .seen = "these keys are random, so it may be a fault or a limit that has nothing to do with hashing",
        .remedy = "Debug the table on the saved keys, or raise the budget."};
  }
  try {
    if (!attacker.target().can().is_program) {
      return experiment(attacker, test, claimed, harmful, found);
    }
  } catch (const measurement_error& error) {
    return {.seen = error.what(), .remedy = std::string(use_a_keyed_hash)};
  }
  return {.likely_cause = claimed,
          .remedy = std::string(test.remedy.empty() ? use_a_keyed_hash : test.remedy)};
}

}  // namespace hashflood::detail::checking
