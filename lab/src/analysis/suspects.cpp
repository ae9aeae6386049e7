#include "analysis/suspects.hpp"

#include <algorithm>
#include <bit>
#include <memory>

#include <fmt/format.h>

#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/utf8.hpp>
#include <hashflood/seeded_hash.hpp>

#include "analysis/input/readers.hpp"

namespace hashflood::detail::analyzing {
namespace {

constexpr std::size_t keys_per_batch = 256;

/// It takes two multiplications by dense constants for each bit to reach every other.
mixing mixing_of(const mixer& mix) {
  const auto is_dense = [&mix](const auto& step) {
    const std::uint64_t changes = (step.multiplier ^ step.multiplier >> 1) & low_mask(mix.bits);
    return static_cast<unsigned>(std::popcount(changes)) >= mix.bits / 4;
  };
  const auto dense = std::count_if(mix.steps.begin(), mix.steps.end(), is_dense);
  if (dense >= 2) {
    return mixing::thorough;
  }
  return dense == 1 ? mixing::multiplicative : mixing::partial;
}

mixing mixing_of(const fixed_hash& hash) {
  const hash_structure form = structure_of(hash);
  if (const auto* polynomial = std::get_if<polynomial_form>(&form)) {
    const bool shifts_bytes_out =
        polynomial->multiplier % 2 == 0 && (polynomial->modulus & (polynomial->modulus - 1)) == 0;
    return shifts_bytes_out ? mixing::forgetful : mixing::partial;
  }
  if (holds_alternative<fnv_form>(form) || holds_alternative<crc_form>(form)) {
    return mixing::partial;
  }
  if (holds_alternative<residue_form>(form) || holds_alternative<binary_linear_form>(form)) {
    return mixing::none;
  }
  if (const auto* mix = std::get_if<mixer>(&form)) {
    return mixing_of(*mix);
  }
  const bool multiplies =
      holds_alternative<fraction_form>(form) || holds_alternative<folded_product_form>(form);
  return multiplies ? mixing::multiplicative : mixing::thorough;
}

/// Turns a key into the bytes that a runtime hashes.
using text_storage = void (*)(std::string& key);

void hash_strings(const fixed_hash& hash, const dump_keys& keys, text_storage store, hashed_keys& hashed) {
  hashed.values.resize(keys.strings.size());
  string_keys batch(keys_per_batch);
  for (std::size_t first = 0; first < keys.strings.size(); first += keys_per_batch) {
    batch.resize(std::min(keys_per_batch, keys.strings.size() - first));
    for (std::size_t at = 0; at < batch.size(); ++at) {
      batch[at] = keys.strings[first + at];
      if (store != nullptr) {
        store(batch[at]);
      }
    }
    hash.evaluate(batch, std::span(hashed.values).subspan(first));
  }
}

void hash_integers(const fixed_hash& hash, const dump_keys& keys, unsigned bits, hashed_keys& hashed) {
  hashed.values.resize(keys.integers.size());
  hashed.places.reserve(keys.integers.size());
  integer_keys batch;
  for (std::size_t place = 0; place < keys.integers.size(); ++place) {
    if (keys.integers[place].fits(bits)) {
      batch.push_back(keys.integers[place].in_bits(bits));
      hashed.places.push_back(static_cast<std::uint32_t>(place));
    }
    if (batch.size() == keys_per_batch || place + 1 == keys.integers.size()) {
      hash.evaluate(batch, std::span(hashed.values).subspan(hashed.places.size() - batch.size()));
      batch.clear();
    }
  }
  hashed.values.resize(hashed.places.size());
}

suspect_hash suspect_from(std::string name, const std::shared_ptr<const fixed_hash>& hash,
                          std::optional<unsigned> key_bits = {}, text_storage store = nullptr) {
  const auto hash_keys = [hash, store, bits = key_bits.value_or(hash->key_bits())](const dump_keys& keys,
                                                                                   hashed_keys& hashed) {
    hash->kind() == key_kind::string ? hash_strings(*hash, keys, store, hashed)
                                     : hash_integers(*hash, keys, bits, hashed);
  };
  return {std::move(name), hash->kind(), mixing_of(*hash), hash->value_bits(), hash_keys};
}

/// The entry, and its other forms that real tables use.
void add_forms_of(const hash_entry& entry, std::optional<std::uint64_t> buckets,
                  std::vector<suspect_hash>& suspects) {
  if (entry.needs_buckets && !buckets) {
    return;
  }
  const std::shared_ptr<const fixed_hash> usual = make_hash(entry.name, {.buckets = buckets});
  suspects.push_back(suspect_from(std::string(entry.name), usual));
  if (entry.uses.word_bits && !entry.needs_buckets &&
      !holds_alternative<binary_linear_form>(structure_of(*usual))) {
    const unsigned bits = usual->parameters().word_bits == 64 ? 32 : 64;
    suspects.push_back(suspect_from(fmt::format("{} ({} bits)", entry.name, bits),
                                    make_hash(entry.name, {.buckets = buckets, .word_bits = bits})));
  }
  if (entry.takes_both_kinds && (entry.kind == key_kind::string || buckets)) {
    const bool of_strings = entry.kind == key_kind::integer;
    suspects.push_back(suspect_from(
        fmt::format("{} (of {})", entry.name, of_strings ? "strings" : "integers"),
        make_hash(entry.name,
                  {.buckets = buckets, .keys = of_strings ? key_kind::string : key_kind::integer})));
  }
}

/// CPython keeps each character in as many bytes as the widest of them needs.
void store_as_cpython(std::string& key) {
  const std::optional<std::u32string> text = is_ascii(key) ? std::nullopt : code_points_of(key);
  if (text) {
    const unsigned bits = bit_length(*std::max_element(text->begin(), text->end()));
    const std::size_t width = std::bit_ceil((bits + 7) / 8);
    key.clear();
    for (const char32_t& code : *text) {
      key.append(reinterpret_cast<const char*>(&code), width);
    }
  }
}

/// C code that reads a `char` gets a negative number for each byte past ASCII, on x86.
suspect_hash signed_djb33(std::optional<std::uint64_t> buckets) {
  const auto hash_keys = [buckets](const dump_keys& keys, hashed_keys& hashed) {
    for (const std::string_view key : keys.strings) {
      std::uint32_t state = 5381;
      for (const char byte : key) {
        state = state * 33 + static_cast<std::uint32_t>(static_cast<std::int8_t>(byte));
      }
      hashed.values.push_back(buckets ? state % *buckets : state);
    }
  };
  return {"djb33 (signed bytes)", key_kind::string, mixing::partial, 32, hash_keys};
}

/// 16 for a UUID, which CPython hashes as the number that it spells; 10 for a number past 128 bits; else 0.
unsigned base_of_long_number(std::string_view key) {
  if (key.size() == 36 && key[8] == '-' && key[13] == '-' &&
      key.find_first_not_of("0123456789abcdefABCDEF-") == std::string_view::npos) {
    return 16;
  }
  return key.size() >= 39 && key.find_first_not_of("0123456789") == std::string_view::npos ? 10 : 0;
}

suspect_hash cpython_long_numbers() {
  const auto hash_keys = [](const dump_keys& keys, hashed_keys& hashed) {
    for (const std::string_view key : keys.strings) {
      constexpr std::uint64_t modulus = low_mask(61);
      const unsigned base = base_of_long_number(key);
      // Any other key gets a value of its own.
      std::uint64_t value = base == 0 ? modulus + hashed.values.size() : 0;
      for (const char digit : base == 0 ? "" : key) {
        const uint128 next =
            uint128{value} * base + static_cast<unsigned>(digit <= '9' ? digit & 0xF : (digit & 0xF) + 9);
        const std::uint64_t folded = (low_half(next) & modulus) + low_half(next >> 61);
        const std::uint64_t reduced = folded >= modulus ? folded - modulus : folded;
        value = digit == '-' ? value : reduced;
      }
      // Only equal values hurt a dict, and the mixer hides every other pattern.
      hashed.values.push_back(splitmix_finalizer(value));
    }
  };
  return {.name = "cpython-int (long numbers, UUIDs)", .hash = hash_keys};
}

}  // namespace

std::vector<suspect_hash> suspects_for(const dump_keys& keys, const analysis_request& request,
                                       std::optional<std::uint64_t> buckets) {
  if (!request.hash_command.empty()) {
    return {command_suspect(keys, request)};
  }
  if (request.hash) {
    hash_parameters parameters = request.parameters;
    parameters.buckets = buckets;
    return {suspect_from(*request.hash, make_hash(*request.hash, parameters), request.key_bits)};
  }
  std::vector<suspect_hash> suspects;
  for (const hash_entry& entry : hash_catalogue()) {
    add_forms_of(entry, buckets, suspects);
  }
  if (!keys.are_all_ascii) {
    suspects.push_back(signed_djb33(buckets));
    suspects.push_back(suspect_from("siphash13 (CPython's text)",
                                    make_hash("siphash13", {.buckets = buckets}), {}, store_as_cpython));
  }
  if (!buckets && std::any_of(keys.strings.begin(), keys.strings.end(), base_of_long_number)) {
    suspects.push_back(cpython_long_numbers());
  }
  std::erase_if(suspects, [&](const suspect_hash& suspect) {
    return suspect.kind != request.parameters.keys.value_or(suspect.kind) ||
           (suspect.kind == key_kind::integer && keys.integers.size() < fewest_keys);
  });
  return suspects;
}

suspect_hash seeded_suspect(experiment_seed seed) {
  const auto hash_keys = [hash = seeded_hash<std::string_view>::drawn_from(replay_source(seed))](
                             const dump_keys& keys, hashed_keys& hashed) {
    hashed.values.resize(keys.strings.size());
    std::transform(keys.strings.begin(), keys.strings.end(), hashed.values.begin(), hash);
  };
  return {.name = "seeded-hash", .hash = hash_keys};
}

}  // namespace hashflood::detail::analyzing
