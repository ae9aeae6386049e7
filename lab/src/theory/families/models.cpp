#include "theory/families/models.hpp"

#include <hashflood/detail/families/random_linear.hpp>
#include <hashflood/families.hpp>

#include "theory/settings.hpp"

namespace hashflood::detail {
namespace {

constexpr std::uint64_t any_word = ~std::uint64_t{0};
constexpr uint128 all_words = uint128{1} << 64;

std::vector<std::uint64_t> as_words(const coefficient_list& coefficients) {
  return {coefficients.begin(), coefficients.end()};
}

std::uint64_t model_buckets(const claim_settings& given, std::uint64_t small, std::uint64_t full = 64) {
  return setting_within("--buckets", given.buckets, given.sample ? full : small, 1, any_word);
}

/// The number of keys, from --key-bits or --universe.
uint128 model_universe(const claim_settings& given, uint128 fallback) {
  assume(!given.key_bits || !given.universe, "give --key-bits or --universe, not both");
  if (given.key_bits) {
    return uint128{1} << small_setting("--key-bits", given.key_bits, 1, 1, 64);
  }
  return given.universe ? setting_within("--universe", given.universe, 2, 2, any_word)
                        : std::min(fallback, all_words);
}

/// A prime, or a composite where the user has asked for the broken variant.
uint128 model_modulus(std::string_view flag, claim_settings::number number, bool broken, uint128 prime,
                      std::uint64_t composite) {
  if (!number) {
    return broken ? composite : prime;
  }
  const bool sound = is_prime(setting_within(flag, number, 2, 2, any_word));
  if (!sound && !broken) {
    throw input_error(
        fmt::format("{} must be a prime, and {} is not; add --broken to see what goes wrong", flag, *number));
  }
  if (sound && broken) {
    throw input_error(fmt::format("--broken needs a composite {}, and {} is prime", flag, *number));
  }
  return *number;
}

/// The least prime from `least` up that serves the keys and buckets asked for.
uint128 default_prime(const claim_settings& given, std::uint64_t least) {
  const uint128 needed = std::max(model_universe(given, least), uint128{given.buckets.value_or(0)} + 1);
  return given.sample || needed >> 63 != 0 ? mersenne_89 : prime_at_least(std::max(least, low_half(needed)));
}

/// What Carter–Wegman and the polynomials share.
struct field_shape {
  uint128 p;
  std::uint64_t m;
  uint128 universe;
  bool sound;

  field_shape(const claim_settings& given, std::uint64_t prime, std::uint64_t composite,
              std::uint64_t buckets)
      : p(model_modulus("--prime", given.prime, given.broken, default_prime(given, prime), composite)),
        m(model_buckets(given, low_half(std::min<uint128>(buckets, p - 1)),
                        low_half(std::min<uint128>(64, p - 1)))),
        universe(model_universe(given, p)),
        sound(!given.broken && universe <= p) {
    assume(m <= p, "--prime must not be below --buckets");
  }

  std::string text() const {
    return fmt::format("p = {}, m = {}", p == mersenne_89 ? "2^89-1" : to_decimal(p), m);
  }
};

/// The strings over four bytes, numbered by length.
std::string numbered_string(std::uint64_t number) {
  constexpr std::string_view bytes("\0\1a\xFF", 4);
  std::string key;
  for (; number != 0; number = (number - 1) / 4) {
    key += bytes[(number - 1) % 4];
  }
  return key;
}

}  // namespace

family_model carter_wegman_model(const claim_settings& given) {
  const field_shape shape(given, 17, 15, 6);
  const auto library = [shape](const coefficient_list& c) {
    return carter_wegman(c[0] + 1, c[1], shape.m, shape.p);
  };
  const auto formula = [shape](const coefficient_list& c) {
    return [&c, shape](std::uint64_t x) {
      return low_half(multiply_add_mod(c[0] + 1, x, c[1], shape.p) % shape.m);
    };
  };
  return {.definition = "((a·x + b) mod p) mod m, " + shape.text(),
          .buckets = shape.m,
          .universe = shape.universe,
          .ranges = {shape.p - 1, shape.p},
          .bound = {1, shape.m},
          .evaluate = shape.sound ? members_made_by(library) : members_made_by(formula),
          .modulus = low_half(shape.p)};
}

family_model k_independent_model(const claim_settings& given) {
  const field_shape shape(given, 7, 9, 3);
  const unsigned k = small_setting("--independence", given.independence, given.sample ? 5 : 3, 2, 32);
  const auto library = [shape](const coefficient_list& c) { return k_independent(c, shape.m, shape.p); };
  const auto formula = [shape](const coefficient_list& c) {
    return [&c, shape](std::uint64_t x) { return low_half(polynomial_mod(c, x, shape.p) % shape.m); };
  };
  // 1/m + m/(4p²). Past 2^32, no sample could tell the second term from nothing.
  const uint128 scale = shape.p >> 32 == 0 ? 4 * shape.p * shape.p : 0;
  const uint128 m = shape.m;
  return {.definition = fmt::format("(a polynomial of degree below {} mod p) mod m, {}", k, shape.text()),
          .buckets = shape.m,
          .universe = shape.universe,
          .ranges = coefficient_list(k, shape.p),
          .bound = scale != 0 ? fraction{scale + m * m, scale * m} : fraction{1, m},
          .evaluate = shape.sound ? members_made_by(library) : members_made_by(formula),
          .modulus = low_half(shape.p)};
}

family_model dot_product_model(const claim_settings& given) {
  const auto m = low_half(model_modulus("--buckets", given.buckets, given.broken, given.sample ? 67 : 5, 6));
  assume(!given.digits || !(given.key_bits || given.universe), "give --digits or the keys' range, not both");
  // Three digits, or as many as keep the enumeration to about a second.
  const unsigned few_digits = std::clamp(digits_needed(1'400, m) - 1, 1U, 3U);
  uint128 with_digits = 1;
  for (unsigned left = small_setting("--digits", given.digits, given.sample ? 64 : few_digits, 1, 64);
       left > 0; --left) {
    with_digits = std::min(with_digits * m, all_words);
  }
  const uint128 universe = model_universe(given, with_digits);
  const unsigned digits = digits_needed(low_half(universe - 1), m);
  const unsigned draw_bits = small_setting("--draw-bits", given.draw_bits, 64, 1, 64);
  const auto reduced = [m](const coefficient_list& c) {
    std::vector<std::uint64_t> words = as_words(c);
    std::for_each(words.begin(), words.end(), [m](std::uint64_t& word) { word %= m; });
    return words;
  };
  const auto library = [=](const coefficient_list& c) { return dot_product(reduced(c), m); };
  const auto formula = [=](const coefficient_list& c) {
    return [m, words = reduced(c)](std::uint64_t x) { return digit_dot_product(words, x, m); };
  };
  return {.definition = fmt::format("Σ aᵢ·xᵢ mod m, m = {}, {}{}", m, counted(digits, "digit"),
                                    given.draw_bits ? fmt::format(", aᵢ = {} bits mod m", draw_bits) : ""),
          .buckets = m,
          .universe = universe,
          .ranges = coefficient_list(digits, given.draw_bits ? uint128{1} << draw_bits : m),
          .bound = {1, m},
          .evaluate = given.broken ? members_made_by(formula) : members_made_by(library)};
}

family_model string_dot_product_model(const claim_settings& given) {
  const std::uint64_t m = prime_buckets(model_buckets(given, 17, 67));
  const unsigned length = small_setting("--length", given.length, given.sample ? 31 : 2, 1, 31);
  const auto library = [m](const coefficient_list& c) {
    return
        [member = string_dot_product(as_words(c), m)](std::uint64_t x) { return member(numbered_string(x)); };
  };
  // Padding makes a zero byte count for as little as a missing one.
  const auto padded = [m](const coefficient_list& c) {
    return [member = string_dot_product(as_words(c), m)](std::uint64_t x) {
      std::string key = numbered_string(x);
      key.resize(member.longest_key(), '\0');
      return member(key);
    };
  };
  return {.definition = fmt::format("Σ aᵢ·xᵢ mod m, m = {}, up to {} of 00, 01, 61, FF{}", m,
                                    counted(length, "byte"), given.broken ? ", padded with 00" : ""),
          .buckets = m,
          .universe = wide_mask(2 * length + 2) / 3,
          .ranges = coefficient_list(std::size_t{length} * digits_needed(256, m), m),
          .bound = {1, m},
          .evaluate = given.broken ? members_made_by(padded) : members_made_by(library),
          .key_name = [](std::uint64_t x) { return quote(numbered_string(x)); }};
}

family_model multiply_shift_model(const claim_settings& given) {
  const auto key_bits = static_cast<unsigned>(std::min<std::uint64_t>(given.key_bits.value_or(0), 64));
  const unsigned w =
      small_setting("--word-bits", given.word_bits, given.sample ? 64 : std::max(8U, key_bits), 1, 64);
  const std::uint64_t m = model_buckets(given, std::uint64_t{1} << std::min(w, 3U));
  const unsigned l = bucket_bits(m);
  const uint128 universe = model_universe(given, uint128{1} << w);
  assume(l <= w && universe <= uint128{1} << w, "--word-bits must cover both the keys and the buckets");
  const auto library = [=](const coefficient_list& c) {
    return multiply_shift(2 * low_half(c[0]) + 1, m, w);
  };
  const auto low_bits = [=](const coefficient_list& c) {
    return [a = 2 * low_half(c[0]) + 1, m](std::uint64_t x) { return a * x % m; };
  };
  return {.definition = fmt::format("the {} {} of a·x mod 2^{}, a odd", given.broken ? "low" : "top",
                                    counted(l, "bit"), w),
          .buckets = m,
          .universe = universe,
          .ranges = {uint128{1} << (w - 1)},
          .bound = {2, m},
          .evaluate = given.broken ? members_made_by(low_bits) : members_made_by(library)};
}

family_model multiply_add_shift_model(const claim_settings& given) {
  const unsigned w = small_setting("--key-bits", given.key_bits, given.sample ? 64 : 4, 1, 64);
  const std::uint64_t m = model_buckets(given, 4);
  const unsigned l = bucket_bits(m);
  const unsigned v = small_setting("--word-bits", given.word_bits,
                                   given.broken ? std::max(w + l, 3U) - 2 : w + l, std::max(l, 1U), 128);
  if (const bool narrow = v + 1 < w + l; narrow != given.broken) {
    throw input_error(
        narrow
            ? fmt::format("--word-bits must be at least {}; add --broken to see what goes wrong", w + l - 1)
            : fmt::format("--broken needs --word-bits below {}", w + l - 1));
  }
  // A range of 2^128 does not fit, so a and b each come as two coefficients.
  const uint128 lower = uint128{1} << std::min(v, 64U);
  const uint128 upper = uint128{1} << (v - std::min(v, 64U));
  const auto library = [=](const coefficient_list& c) {
    return multiply_add_shift(c[1] << 64 | c[0], c[3] << 64 | c[2], m, w, v);
  };
  const auto formula = [=](const coefficient_list& c) {
    return [a = c[1] << 64 | c[0], b = c[3] << 64 | c[2], v, l](std::uint64_t x) {
      return low_half(((a * x + b) & wide_mask(v)) >> (v - l));
    };
  };
  return {.definition = fmt::format("the top {} of (a·x + b) mod 2^{}, {}-bit keys", counted(l, "bit"), v, w),
          .buckets = m,
          .universe = uint128{1} << w,
          .ranges = {lower, upper, lower, upper},
          .bound = {1, m},
          .evaluate = given.broken ? members_made_by(formula) : members_made_by(library)};
}

family_model tabulation_model(const claim_settings& given) {
  const std::uint64_t m = model_buckets(given, 4);
  // There are m^entries members, so more buckets leave room for only the smallest tables.
  const unsigned usual_bits = bucket_bits(m) <= 2 ? 2 : 1;
  const unsigned bits =
      small_setting("--character-bits", given.character_bits, given.sample ? 8 : usual_bits, 1, 8);
  const unsigned key_bits = small_setting("--key-bits", given.key_bits, given.sample ? 64 : 2 * bits, 1, 64);
  const std::size_t characters = (key_bits + bits - 1) / bits;
  const std::size_t tables = given.broken ? 1 : characters;
  const auto library = [=](const coefficient_list& c) {
    std::vector<std::uint64_t> entries(characters << bits);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      entries[i] = low_half(c[i % c.size()]);
    }
    return tabulation(std::move(entries), m, bits);
  };
  return {.definition = fmt::format("the XOR of {} entries from {}, {} a character, m = {}", characters,
                                    counted(tables, "table"), counted(bits, "bit"), m),
          .buckets = m,
          .universe = uint128{1} << key_bits,
          .ranges = coefficient_list(tables << bits, m),
          .bound = {1, m},
          .evaluate = members_made_by(library)};
}

family_model random_oracle_model(const claim_settings& given) {
  const std::uint64_t m = model_buckets(given, 3);
  const uint128 universe = model_universe(given, 4);
  assume(universe <= 256,
         "too large to enumerate: a random function is stored whole here, so at most 256 keys");
  const std::size_t keys = low_half(universe);
  const auto library = [=](const coefficient_list& c) {
    std::map<std::uint64_t, std::uint64_t> values;
    for (std::size_t key = 0; key < keys; ++key) {
      values.emplace(key, low_half(c[key % c.size()]));
    }
    return random_oracle<>(std::move(values), m);
  };
  const std::size_t stored = given.broken ? keys - 1 : keys;
  return {.definition = fmt::format("every table of {} below m, m = {}", counted(stored, "value"), m),
          .buckets = m,
          .universe = universe,
          .ranges = coefficient_list(stored, m),
          .bound = {1, m},
          .evaluate = members_made_by(library)};
}

family_model linear_model(const claim_settings& given) {
  const std::uint64_t m = setting_within("--buckets", model_buckets(given, 13), 2, 2, any_word);
  return {.definition = fmt::format("a·x mod m, m = {}", m),
          .buckets = m,
          .universe = model_universe(given, given.sample ? all_words : std::max<uint128>(64, uint128{m} + 1)),
          .ranges = {m - 1},
          .bound = {1, m},
          .evaluate = members_made_by(
              [m](const coefficient_list& c) { return random_linear(low_half(c[0]) + 1, m); })};
}

}  // namespace hashflood::detail
