#include "check/table/model_table.hpp"

#include <unordered_map>
#include <unordered_set>

#include <hashflood/detail/modular.hpp>

namespace hashflood::detail::checking {
namespace {

/// Tables reduce a hash by a mask or by a prime, and a hash checked alone must suit both. An operation costs
/// its chain in each.
class two_way_model final : public table_instance {
 public:
  two_way_model(std::unique_ptr<table_instance> hasher, bool compares)
      : hasher_(std::move(hasher)), compares_(compares) {
    resize(16);
  }

  void execute(const key_batch& batch, std::span<table_call> calls, const work_meter& meter) override {
    hashes_.assign(calls.begin(), calls.end());
    for (table_call& call : hashes_) {
      call.op = table_op::hash;
    }
    hasher_->execute(batch, hashes_, meter);
    for (std::size_t i = 0; i < calls.size(); ++i) {
      perform(calls[i], hashes_[i].value, batch, meter);
    }
  }

 private:
  static std::uint64_t fingerprint(const key_list& keys, std::size_t index) {
    if (const auto* numbers = std::get_if<integer_keys>(&keys)) {
      return low_half((*numbers)[index]) + splitmix_finalizer(high_half((*numbers)[index]));
    }
    std::uint64_t state = 0;
    for (const char byte : std::get<string_keys>(keys)[index]) {
      state = splitmix_finalizer(state + golden_ratio_64 + static_cast<unsigned char>(byte));
    }
    return state;
  }

  bool holds(std::uint64_t hash, const key_batch& batch, std::size_t index, const work_meter& meter) {
    const auto alike = by_hash_.find(splitmix_finalizer(hash));
    if (alike == by_hash_.end()) {
      return false;
    }
    // Equal keys share their hash, so in a flood a few of them stand for all.
    constexpr std::size_t most_comparisons = 64;
    for (std::size_t i = 0; i < std::min(key_count(alike->second), most_comparisons); ++i) {
      const key_list both = joined(slice(alike->second, i, 1), slice(batch.keys, index, 1));
      std::array comparison{table_call{table_op::compare}};
      hasher_->execute({batch.view, both}, comparison, meter);
      if (comparison[0].answer == call_answer::yes) {
        return true;
      }
    }
    return members_.contains(splitmix_finalizer(fingerprint(batch.keys, index)));
  }

  void perform(table_call& call, std::uint64_t hash, const key_batch& batch, const work_meter& meter) {
    if (call.op == table_op::hash || call.op == table_op::count_buckets) {
      call.value = call.op == table_op::hash ? hash : by_prime_.size();
      return;
    }
    call.value = 1 + by_mask_[hash & (by_mask_.size() - 1)] + by_prime_[hash % by_prime_.size()];
    const bool found = holds(hash, batch, call.key, meter);
    call.answer = found || call.op != table_op::find ? call_answer::yes : call_answer::no;
    if (!found && call.op == table_op::insert) {
      members_.insert(splitmix_finalizer(fingerprint(batch.keys, call.key)));
      key_list& alike =
          by_hash_.try_emplace(splitmix_finalizer(hash), batch.view.schema.no_keys()).first->second;
      append_keys(alike, batch.keys, call.key, compares_ ? 1 : 0);
      stored_.push_back(hash);
      stored_.size() > by_mask_.size() ? resize(2 * by_mask_.size()) : place(hash);
    }
  }

  void place(std::uint64_t hash) {
    ++by_mask_[hash & (by_mask_.size() - 1)];
    ++by_prime_[hash % by_prime_.size()];
  }

  void resize(std::size_t buckets) {
    by_mask_.assign(buckets, 0);
    by_prime_.assign(prime_at_least(buckets + buckets / 8), 0);
    for (const std::uint64_t hash : stored_) {
      place(hash);
    }
  }

  std::unique_ptr<table_instance> hasher_;
  bool compares_;
  std::vector<table_call> hashes_;
  std::vector<std::uint64_t> stored_;
  std::vector<std::uint32_t> by_mask_;
  std::vector<std::uint32_t> by_prime_;
  std::unordered_map<std::uint64_t, key_list> by_hash_;  ///< Holds keys only if there is an equality.
  std::unordered_set<std::uint64_t> members_;
};

}  // namespace

std::unique_ptr<table_instance> model_table(std::unique_ptr<table_instance> hasher, bool compares) {
  return std::make_unique<two_way_model>(std::move(hasher), compares);
}

}  // namespace hashflood::detail::checking
