#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <variant>

#include <hashflood/detail/families/requirements.hpp>
#include <hashflood/detail/uniform.hpp>
#include <hashflood/secret.hpp>

namespace hashflood {

/// A function drawn from all functions from keys to buckets: the ideal that the other families approach.
///
/// Bound (by definition): the buckets of all keys are independent and uniform.
/// Assumes: memory. The whole function takes |U|·log m bits, so each value is drawn when first asked for
/// and then kept, in a search tree. Copies share those values, so neither a member nor its copies may be
/// called from two threads at once.
/// Defeated by: a leaked member, or by asking about so many keys that memory runs out.
template <std::totally_ordered Key = std::uint64_t>
class random_oracle {
 public:
  /// A given function. Keys outside `values` are refused.
  random_oracle(std::map<Key, std::uint64_t> values, std::uint64_t buckets)
      : state_(std::make_shared<state>(state{std::move(values), {}})),
        buckets_(detail::some_buckets(buckets)) {
    for (const auto& entry : state_->values) {
      detail::assume(entry.second < buckets, "every value must be below the number of buckets");
    }
  }

  // It goes on drawing after it is made, so it takes only the sources of which it can own a stream.
  static random_oracle drawn_from(secret_source& /*source*/, std::uint64_t buckets) {
    random_oracle oracle({}, buckets);
    oracle.state_->source.template emplace<secret_source>();
    return oracle;
  }

  static random_oracle drawn_from(replay_source& source, std::uint64_t buckets) {
    random_oracle oracle({}, buckets);
    oracle.state_->source.template emplace<replay_source>(experiment_seed{source.next()});
    return oracle;
  }

  std::uint64_t operator()(const Key& key) const {
    const auto place = state_->values.lower_bound(key);
    if (place != state_->values.end() && place->first == key) {
      return place->second;
    }
    return state_->values.emplace_hint(place, key, draw())->second;
  }

  std::uint64_t buckets() const { return buckets_; }

  /// Its memory grows with this.
  std::size_t remembered_keys() const { return state_->values.size(); }

 private:
  struct state {
    std::map<Key, std::uint64_t> values;
    std::variant<std::monostate, secret_source, replay_source> source;
  };

  std::uint64_t draw() const {
    if (auto* replay = std::get_if<replay_source>(&state_->source)) {
      return detail::uniform_below(*replay, buckets_);
    }
    if (auto* secret = std::get_if<secret_source>(&state_->source)) {
      return detail::uniform_below(*secret, buckets_);
    }
    detail::throw_input_error("the given function has no value for this key");
  }

  std::shared_ptr<state> state_;
  std::uint64_t buckets_;
};

}  // namespace hashflood
