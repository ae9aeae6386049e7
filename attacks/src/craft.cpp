#include <algorithm>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/utf8.hpp>

#include "algebra/counting.hpp"
#include "attacks.hpp"

namespace hashflood {
namespace detail {

void require_integers(uint128 existing, std::uint64_t bucket, const fixed_hash& hash,
                      const craft_request& request) {
  if (existing >= request.count) {
    return;
  }
  const bool whole = !hash.parameters().buckets;
  const unsigned bits = key_bits_for(hash, request);
  std::string message =
      fmt::format("only {} {}-bit key{} {} {} under {}, not {}", to_decimal(existing), bits,
                  existing == 1 ? " exists" : "s exist", whole ? "with the hash value" : "in bucket", bucket,
                  hash.name(), request.count);
  if (whole) {
    message += "; give --buckets to collide in a bucket";
  } else if (existing != 0 && bits < 128) {
    message += "; raise --key-bits or lower --buckets";
  }
  throw input_error(message);
}

}  // namespace detail

namespace {

struct prepared_attack {
  std::string_view name;
  detail::key_source source;
};

void validate_request(const fixed_hash& hash, const craft_request& request) {
  detail::validate(request.rules);
  const std::optional<std::uint64_t> buckets = hash.parameters().buckets;
  if (buckets && request.bucket >= buckets) {
    throw input_error(fmt::format("--bucket {} must be below --buckets {}", *request.bucket, *buckets));
  }
  if (request.bucket > detail::low_mask(hash.value_bits()) && !buckets) {
    throw input_error(fmt::format("--bucket {} is past the {}-bit values of {}", *request.bucket,
                                  hash.value_bits(), hash.name()));
  }
}

std::vector<const detail::attack_entry*> attacks_to_try(const fixed_hash& hash, std::string_view chosen) {
  static const std::vector<detail::attack_entry> all = detail::attacks_for(detail::attack_use::generate);
  std::vector<const detail::attack_entry*> fitting;
  std::vector<std::string> names;
  for (const detail::attack_entry& attack : all) {
    if (attack.kind.value_or(hash.kind()) == hash.kind() && attack.for_hash->applies(hash)) {
      fitting.push_back(&attack);
      names.emplace_back(attack.name);
    }
  }
  if (chosen.empty()) {
    return fitting;
  }
  const detail::attack_entry* attack = &detail::find_attack(all, chosen);
  if (std::find(fitting.begin(), fitting.end(), attack) == fitting.end()) {
    throw input_error(fmt::format("the attack {} does not apply to {}; these do: {}", chosen, hash.name(),
                                  detail::join(names)));
  }
  return {attack};
}

/// Where the choice of attack is free, none may search for much longer than bucket search would.
craft_request within_reason(const fixed_hash& hash, craft_request request) {
  constexpr std::uint64_t negligible = 1 << 24;
  const std::optional<std::uint64_t> buckets = hash.parameters().buckets;
  if (request.attack.empty() && buckets && hash.kind() == key_kind::string &&
      request.count <= detail::limits::keys_in_memory) {
    request.budget =
        std::min(request.budget, std::max(detail::capped_product(request.count, *buckets), negligible));
  }
  return request;
}

/// The constructions work on bytes. For a hash that reads characters, no byte that they choose may start one.
craft_request without_new_characters(craft_request request) {
  const bool has_text_around = !detail::is_ascii(request.rules.prefix + request.rules.suffix);
  const std::string given = alphabet_of(request.rules.alphabet);
  std::string alphabet = given;
  std::erase_if(alphabet, [&](unsigned char byte) {
    return has_text_around ? byte >= 0x80 : byte >= 0xC2 && byte <= 0xF4;
  });
  if (alphabet.empty()) {
    throw input_error(
        "this hash reads UTF-8 as characters, so --alphabet needs ASCII; polynomial reads bytes");
  }
  if (alphabet != given) {
    request.rules.alphabet = alphabet;
  }
  // Keys of one length still collide with each other, but not in the bucket that their bytes would give.
  if (has_text_around && request.bucket && request.attack.empty()) {
    request.attack = "bucket-search";
  }
  return request;
}

prepared_attack prepare(const fixed_hash& hash, const craft_request& request) {
  validate_request(hash, request);
  std::vector<std::string> obstacles;
  for (const detail::attack_entry* attack : attacks_to_try(hash, request.attack)) {
    try {
      const bool is_last_resort = attack->for_hash->prepare == detail::prepare_bucket_search;
      return {attack->name,
              request.count == 0
                  ? detail::key_source{}
                  : attack->for_hash->prepare(hash, is_last_resort ? request : within_reason(hash, request))};
    } catch (const detail::attack_obstacle& obstacle) {
      obstacles.push_back(fmt::format("{}: {}", attack->name, obstacle.what()));
    }
  }
  // The last attack is always bucket search. The first and the last construction say enough for one line.
  if (obstacles.size() > 3) {
    obstacles.erase(obstacles.begin() + 2, obstacles.end() - 1);
  }
  throw input_error(fmt::format("cannot craft {} for {}. {}", detail::counted(request.count, "colliding key"),
                                hash.name(), detail::join(obstacles, ". ")));
}

/// Holds every key against the hash and the rules, so that a fault in an attack is never a wrong result.
class key_verifier {
 public:
  key_verifier(const fixed_hash& hash, const craft_request& request)
      : hash_(hash),
        filter_(request.rules),
        largest_(detail::wide_mask(detail::key_bits_for(hash, request))),
        value_(request.bucket) {}

  bool accepts(const key_list& batch) {
    values_.resize(key_count(batch));
    std::visit([&](const auto& keys) { hash_.evaluate(keys, values_); }, batch);
    const std::uint64_t value = value_.value_or(values_.front());
    value_ = value;
    return std::all_of(values_.begin(), values_.end(),
                       [value](std::uint64_t other) { return other == value; }) &&
           std::visit(
               [&](const auto& keys) {
                 return std::all_of(keys.begin(), keys.end(),
                                    [&](const auto& key) { return within_rules(key); });
               },
               batch);
  }

 private:
  bool within_rules(uint128 key) const { return key <= largest_; }
  bool within_rules(const std::string& key) const { return filter_.accepts(key); }

  const fixed_hash& hash_;
  detail::rule_filter filter_;
  uint128 largest_;
  std::optional<std::uint64_t> value_;
  std::vector<std::uint64_t> values_;
};

}  // namespace

std::string stream_keys(const fixed_hash& hash, const craft_request& request,
                        const std::function<void(const key_list& batch)>& take) {
  const craft_request fitted = detail::reads_characters(hash) ? without_new_characters(request) : request;
  const prepared_attack attack = prepare(hash, fitted);
  // A batch of integers stays in the cache; one of the longest strings takes 8 MB.
  const std::uint64_t batch_size = hash.kind() == key_kind::integer ? 1024 : 128;
  key_verifier verifier(hash, request);
  key_list batch;
  for (std::uint64_t left = request.count; left != 0; left -= key_count(batch)) {
    attack.source(std::min(left, batch_size), batch);
    if (!verifier.accepts(batch)) {
      throw std::logic_error(
          fmt::format("{} made a key for {} that fails verification", attack.name, hash.name()));
    }
    take(batch);
  }
  return std::string(attack.name);
}

crafted_keys craft_keys(const fixed_hash& hash, const craft_request& request) {
  if (request.count > detail::limits::keys_in_memory) {
    throw input_error(fmt::format("{} keys are past the limit of {} in memory", request.count,
                                  detail::limits::keys_in_memory));
  }
  crafted_keys crafted{{},
                       hash.kind() == key_kind::integer ? key_list{integer_keys{}} : key_list{string_keys{}}};
  crafted.attack = stream_keys(hash, request, [&](const key_list& batch) {
    std::visit(
        [&]<class Keys>(Keys& keys) {
          const Keys& more = std::get<Keys>(batch);
          keys.reserve(request.count);
          keys.insert(keys.end(), more.begin(), more.end());
        },
        crafted.keys);
  });
  return crafted;
}

}  // namespace hashflood
