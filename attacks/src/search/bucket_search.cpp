// The attack on any fixed function: about m tries a key. Candidates are numbered, the threads take stretches
// of numbers, and the hits are put back in order, so the keys depend on the seed alone.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include <hashflood/detail/limits.hpp>
#include <hashflood/detail/parallel.hpp>

#include "algebra/counting.hpp"
#include "attacks.hpp"
#include "search/key_space.hpp"

namespace hashflood::detail {
namespace {

/// One letter makes one key of each length, and trying them all takes the square of the longest.
constexpr std::size_t one_letter_limit = 4096;
/// So many candidates are all tried, which gives the exact count.
constexpr std::uint64_t few_candidates = 1 << 22;

struct searched_space {
  key_space space;
  std::vector<std::uint64_t> hits{};
};

class bucket_search {
 public:
  bucket_search(const fixed_hash& hash, const craft_request& request)
      : hash_(hash),
        request_(request),
        random_(request.seed),
        value_(request.bucket),
        budget_(request.budget),
        tries_per_key_(std::min(hash.parameters().buckets.value_or(low_mask(64)),
                                std::max<std::uint64_t>(low_mask(hash.value_bits()), 1))) {}

  std::vector<searched_space> run() {
    if (hash_.kind() == key_kind::integer) {
      const key_space space(key_bits_for(hash_, request_), random_);
      refuse_hopeless(space.size());
      search(space);
    } else {
      search_strings();
    }
    if (found_ < request_.count && !request_.bucket && budget_ != 0 &&
        request_.budget - budget_ <= few_candidates) {
      search_fullest_bucket();
    }
    if (found_ < request_.count) {
      const std::string keys = fmt::format("{} key{}", found_, found_ == 1 ? "" : "s");
      throw attack_obstacle(
          budget_ == 0 ? fmt::format("--budget {} ran out after {}", request_.budget, keys)
                       : fmt::format("found only {} within {} for the {} {}", keys, narrow_rule(),
                                     hash_.parameters().buckets ? "bucket" : "value", value_.value_or(0)));
    }
    std::erase_if(searched_, [](const searched_space& each) { return each.hits.empty(); });
    return std::move(searched_);
  }

 private:
  /// Without a chosen bucket, the first candidate chooses it.
  std::uint64_t expected_tries() const {
    return capped_product(request_.count - found_ - (value_ ? 0 : 1), tries_per_key_);
  }

  std::string narrow_rule() const {
    return hash_.kind() == key_kind::integer ? fmt::format("--key-bits {}", key_bits_for(hash_, request_))
                                             : key_frame(request_.rules).narrowing_rules();
  }

  void refuse_hopeless(std::uint64_t candidates) const {
    const double tries =
        static_cast<double>(request_.count - (value_ ? 0 : 1)) * static_cast<double>(tries_per_key_);
    const double share = static_cast<double>(candidates) / static_cast<double>(tries_per_key_);
    if (candidates <= few_candidates) {
      return;
    }
    if (candidates != low_mask(64) &&
        share + 6 * std::sqrt(share) + 2 < static_cast<double>(request_.count)) {
      throw attack_obstacle(fmt::format("{} keys exist within {}, about {:.2g} for each {}", candidates,
                                        narrow_rule(), share,
                                        hash_.parameters().buckets ? "bucket" : "value"));
    }
    if (std::min(tries, static_cast<double>(candidates)) > static_cast<double>(budget_)) {
      throw attack_obstacle(
          fmt::format("needs about {:.2g} tries, past --budget {}{}", tries, budget_,
                      hash_.parameters().buckets ? "" : "; give --buckets to collide in a bucket"));
    }
    if (request_.count > limits::keys_in_memory) {
      throw attack_obstacle(fmt::format("a search keeps at most {} keys", limits::keys_in_memory));
    }
  }

  /// After all candidates have been tried for a bucket that chance chose.
  void search_fullest_bucket() {
    std::vector<std::uint64_t> values;
    for (const searched_space& each : searched_) {
      for (std::uint64_t first = 0; first < each.space.size(); first += 128) {
        key_list batch = each.space.blank_list(std::min<std::uint64_t>(128, each.space.size() - first));
        each.space.fill(first, batch);
        const std::vector<std::uint64_t> more = hash_all(hash_, batch);
        values.insert(values.end(), more.begin(), more.end());
      }
    }
    std::sort(values.begin(), values.end());
    std::ptrdiff_t most = 0;
    for (auto run = values.begin(); run != values.end();) {
      const auto end = std::upper_bound(run, values.end(), *run);
      if (end - run > most) {
        most = end - run;
        value_ = *run;
      }
      run = end;
    }
    found_ = 0;
    budget_ = request_.budget;
    for (searched_space& each : std::exchange(searched_, {})) {
      search(std::move(each.space));
    }
  }

  /// Shorter bodies come in only when the longest allowed are too few.
  void search_strings() {
    const key_frame frame(request_.rules);
    const std::size_t longest = ample_body(frame, expected_tries());
    if (frame.alphabet().size() == 1 && longest > std::max(one_letter_limit, frame.shortest_body())) {
      throw attack_obstacle(
          fmt::format("an --alphabet of one letter needs a --max-length of at most {}", one_letter_limit));
    }

    uint128 candidates = 0;
    for (std::size_t body = frame.shortest_body(); body <= longest; ++body) {
      candidates += capped_power(frame.alphabet().size(), body);
    }
    refuse_hopeless(low_half(std::min(candidates, wide_mask(64))));
    for (std::size_t shorter = 0;
         shorter <= longest - frame.shortest_body() && found_ < request_.count && budget_ != 0; ++shorter) {
      search(key_space(frame, longest - shorter, random_));
    }
  }

  void search(key_space space) {
    if (!value_) {
      key_list first = space.blank_list(1);
      space.fill(0, first);
      value_ = hash_all(hash_, first).front();
    }
    const std::uint64_t end = std::min(space.size(), budget_);
    const std::uint64_t stretch = round_up(1 << 15, space.per_round());
    const std::size_t threads = request_.threads == 0 ? available_cores() : request_.threads;
    std::vector<std::uint64_t> hits;
    std::uint64_t first = 0;
    while (first < end && found_ < request_.count) {
      // A wave is what should finish the search, but short enough to report progress between waves.
      const std::uint64_t stretches =
          std::min({expected_tries() / stretch + 1, (end - first - 1) / stretch + 1, 128 * threads});
      std::vector<std::vector<std::uint64_t>> wave(stretches);
      parallel_for(
          wave.size(),
          [&](std::size_t i) {
            const std::uint64_t from = first + i * stretch;
            space.find(hash_, *value_, from, from + std::min(stretch, end - from), wave[i]);
          },
          request_.threads);
      for (const std::vector<std::uint64_t>& part : wave) {
        const std::size_t kept = std::min<std::uint64_t>(part.size(), request_.count - found_);
        hits.insert(hits.end(), part.data(), part.data() + kept);
        found_ += kept;
      }
      first += std::min(stretches * stretch, end - first);
      if (request_.progress) {
        request_.progress("bucket search", found_, request_.count);
      }
    }
    budget_ -= first;
    searched_.push_back({std::move(space), std::move(hits)});
  }

  const fixed_hash& hash_;
  const craft_request& request_;
  replay_source random_;
  std::optional<std::uint64_t> value_;
  std::uint64_t budget_;
  std::uint64_t tries_per_key_;
  std::uint64_t found_ = 0;
  std::vector<searched_space> searched_;
};

}  // namespace

key_source prepare_bucket_search(const fixed_hash& hash, const craft_request& request) {
  return [searched = bucket_search(hash, request).run(), part = std::size_t{0}, used = std::size_t{0}](
             std::size_t count, key_list& batch) mutable {
    batch = searched.front().space.blank_list(0);
    while (key_count(batch) < count) {
      if (used == searched[part].hits.size()) {
        ++part;
        used = 0;
      }
      const auto rest = std::span(searched[part].hits).subspan(used);
      const auto numbers = rest.first(std::min(rest.size(), count - key_count(batch)));
      searched[part].space.append(numbers, batch);
      used += numbers.size();
    }
  };
}

}  // namespace hashflood::detail
