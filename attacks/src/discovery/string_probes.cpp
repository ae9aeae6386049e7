// Probes for the algebraic structure of a string hash.
#include <algorithm>
#include <set>

#include <fmt/format.h>

#include <hashflood/detail/attack_catalogue.hpp>
#include <hashflood/detail/text.hpp>

#include "algebra/counting.hpp"
#include "discovery/investigation.hpp"

namespace hashflood::detail {
namespace {

/// A key, and the positions at which the keys after it in a call differ from it, two for each.
struct position_test {
  std::size_t first_key = 0;
  std::vector<std::size_t> positions{};
};

position_test add_position_test(string_keys& keys, std::size_t body, const key_frame& frame) {
  const std::string& letters = frame.alphabet().letters();
  const std::string key = frame.rules().prefix + std::string(body, letters.front()) + frame.rules().suffix;
  position_test test{keys.size()};
  keys.push_back(key);
  // An odd stride, so as to meet the bytes that a hash skips between its own even strides.
  for (std::size_t at = frame.start(); at < frame.start() + body; at += body / 64 | 1) {
    test.positions.push_back(at);
    keys.emplace_back(key)[at] = letters[1];
    keys.emplace_back(key)[at] = letters.back();
  }
  return test;
}

string_keys single_letters(const letter_set& alphabet) {
  string_keys blocks;
  for (const char letter : alphabet.letters()) {
    blocks.emplace_back(1, letter);
  }
  return blocks;
}

/// Fours of keys, of which the second two are the first two with some letters swapped. A hash that sums or
/// XORs a term for each position gives both pairs the same total.
string_keys swapped_fours(const key_frame& frame, replay_source& random) {
  const std::size_t end = frame.start() + std::min<std::size_t>(frame.longest_body(), 32);
  string_keys keys;
  for (int four = 0; four < 64; ++four) {
    std::string first = frame.blank(end, random);
    std::string second = frame.blank(end, random);
    keys.insert(keys.end(), {first, second});
    for (std::size_t at = 0; at < first.size(); ++at) {
      if (random.next() % 2 == 0) {
        std::swap(first[at], second[at]);
      }
    }
    keys.insert(keys.end(), {first, second});
  }
  return keys;
}

/// A key, then the key with its last letter raised by the least step that the alphabet has, then its last but
/// one.
string_keys raised_letters(const key_frame& frame, replay_source& random) {
  int step = 1;
  while (!frame.alphabet().has_difference(step)) {
    ++step;
  }
  const char letter = frame.alphabet().random_letter_below(step, random);
  std::string key = frame.blank(frame.start() + std::min<std::size_t>(frame.longest_body(), 32), random);
  const std::size_t last = key.size() - frame.rules().suffix.size() - 1;
  key[last] = key[last - 1] = letter;
  string_keys keys(3, key);
  keys[1][last] = keys[2][last - 1] = static_cast<char>(letter + step);
  return keys;
}

std::string padded_key(const key_frame& frame, std::string body, char letter, std::size_t times,
                       bool leading) {
  return frame.rules().prefix + body.insert(leading ? 0 : body.size(), times, letter) + frame.rules().suffix;
}

}  // namespace

void probe_ignored_bytes(investigation& study) {
  const key_frame frame(study.request().rules);
  if (frame.alphabet().size() < 2) {
    return;
  }
  std::set<std::size_t> bodies;
  for (const std::size_t body : {7U, 15U, 24U, 40U, 72U, 127U, 300U, 1100U, 4200U}) {
    bodies.insert(std::clamp(body, frame.shortest_body(), frame.longest_body()));
  }
  string_keys keys;
  std::vector<position_test> tests;
  tests.reserve(bodies.size());
  for (const std::size_t body : bodies) {
    tests.push_back(add_position_test(keys, body, frame));
  }
  const std::vector<std::uint64_t> values = study.ask(keys);

  key_product best;
  std::string description;
  for (const position_test& test : tests) {
    key_product product(keys[test.first_key]);
    std::vector<std::size_t> ignored;
    for (std::size_t i = 0; i < test.positions.size(); ++i) {
      const std::uint64_t* changed = &values[test.first_key + 1 + 2 * i];
      if (changed[0] == values[test.first_key] && changed[1] == values[test.first_key]) {
        ignored.push_back(test.positions[i]);
        product.add_blocks(test.positions[i], single_letters(frame.alphabet()));
      }
    }
    if (!ignored.empty() && best.size() < std::min<std::uint64_t>(product.size(), study.count())) {
      description = fmt::format(
          "the hash ignores bytes: in a key of {}, {} of the {} tried have no effect, at offsets from {} to "
          "{}",
          product.key().size(), ignored.size(), test.positions.size(), ignored.front(), ignored.back());
      best = std::move(product);
    }
  }
  study.submit("ignored-bytes", description, best.take(study.count()));
}

void probe_ignored_padding(investigation& study) {
  constexpr std::size_t most_padding = 8192;  // The keys take the square of this in bytes.
  const key_frame frame(study.request().rules);
  const std::string& letters = frame.alphabet().letters();
  const std::string body(std::max<std::size_t>(frame.shortest_body(), 1), letters[letters.size() / 2]);
  if (body.size() + 2 > frame.longest_body()) {
    return;
  }
  string_keys keys;
  for (std::size_t way = 0; way < 2 * letters.size(); ++way) {
    for (const std::size_t times : {1U, 2U}) {
      keys.push_back(padded_key(frame, body, letters[way / 2], times, way % 2 == 0));
    }
  }
  keys.push_back(padded_key(frame, body, 0, 0, true));
  const std::vector<std::uint64_t> values = study.ask(keys);
  for (std::size_t way = 0; way < 2 * letters.size(); ++way) {
    if (values[2 * way] == values.back() && values[2 * way + 1] == values.back()) {
      string_keys padded(std::min({study.count(), frame.longest_body() - body.size() + 1, most_padding}));
      for (std::size_t times = 0; times < padded.size(); ++times) {
        padded[times] = padded_key(frame, body, letters[way / 2], times, way % 2 == 0);
      }
      study.submit("ignored-padding",
                   fmt::format("the hash ignores {} {} bytes", way % 2 == 0 ? "leading" : "trailing",
                               quote(letters.substr(way / 2, 1))),
                   padded);
      return;
    }
  }
}

void probe_polynomial(investigation& study) {
  string_goal goal = study.goal();
  if (goal.alphabet().size() < 2 || goal.frame.longest_body() < 2) {
    return;
  }
  string_keys keys = swapped_fours(goal.frame, goal.random);
  const std::size_t raised = keys.size();
  for (std::string& key : raised_letters(goal.frame, goal.random)) {
    keys.push_back(std::move(key));
  }
  const std::vector<std::uint64_t> values = study.ask(keys);
  const uint128 modulus = affine_modulus(values, study);
  if (modulus == 0) {
    return;
  }
  // The multiplier is the ratio of two neighbours' weights, once their common factor with the modulus is
  // gone.
  const std::uint64_t last =
      difference_mod(study.number(values[raised + 1]), study.number(values[raised]), modulus);
  const std::uint64_t before =
      difference_mod(study.number(values[raised + 2]), study.number(values[raised]), modulus);
  const uint128 common = wide_gcd(modulus, last);
  const uint128 reduced = modulus / common;
  const std::uint64_t multiplier =
      low_half(before / common * *wide_inverse(low_half(last / common), reduced) % reduced);
  study.submit("polynomial",
               fmt::format("the hash is a polynomial with the multiplier {} modulo {}", multiplier,
                           modulus_text(modulus)),
               equivalent_blocks({{&multiplier, 1}, reduced}, goal).take(study.count()));
}

void probe_linear_strings(investigation& study) {
  string_goal goal = study.goal();
  if (is_binary_affine(study.ask(swapped_fours(goal.frame, goal.random)))) {
    const auto hash = [&](const string_keys& keys) { return study.ask(keys); };
    study.submit("gf2-linear", "the hash is linear over GF(2), like a CRC",
                 kernel_toggles(hash, study.value_bits(), goal).take(study.count()));
  }
}

/// These need only equality of values, so they see through a finaliser.
void probe_blind_strings(investigation& study) {
  constexpr std::size_t trial_size = 8;
  std::vector<attack_entry> attacks = attacks_for(attack_use::check);
  std::erase_if(attacks,
                [](const attack_entry& each) { return !each.for_subject->collides_under_every_seed; });
  const blind_request trial{trial_size, study.request().rules, study.request().seed};
  string_keys keys;
  std::vector<std::size_t> starts;
  for (const attack_entry& attack : attacks) {
    starts.push_back(keys.size());
    const auto some = std::get<string_keys>(attack.for_subject->collides_under_every_seed(trial));
    keys.insert(keys.end(), some.begin(), some.end());
  }
  starts.push_back(keys.size());
  const std::vector<std::uint64_t> values = study.ask(keys);
  for (std::size_t i = 0; i < attacks.size() && !study.is_settled(); ++i) {
    const std::set<std::uint64_t> distinct(values.data() + starts[i], values.data() + starts[i + 1]);
    if (!distinct.empty() && 2 * distinct.size() <= starts[i + 1] - starts[i]) {
      const subject_test& test = *attacks[i].for_subject;
      study.submit(std::string(attacks[i].name), test.cause,
                   test.collides_under_every_seed({study.count(), trial.rules, trial.seed}));
    }
  }
}

}  // namespace hashflood::detail
