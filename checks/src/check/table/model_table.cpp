#include "check/table/model_table.hpp"

#include <unordered_set>

#include <hashflood/detail/modular.hpp>

namespace hashflood::detail::checking {
namespace {

/// Tables reduce a hash by a mask or by a prime, and a hash checked alone must suit both. An operation costs
/// its chain in each.
class two_way_model final : public table_instance {
 public:
  explicit two_way_model(std::unique_ptr<table_instance> hasher) : hasher_(std::move(hasher)) { resize(16); }

  void execute(const key_list& keys, std::span<table_call> calls, const work_meter& meter) override {
    hashes_.assign(calls.begin(), calls.end());
    for (table_call& call : hashes_) {
      call.op = table_op::hash;
    }
    hasher_->execute(keys, hashes_, meter);
    for (std::size_t i = 0; i < calls.size(); ++i) {
      perform(calls[i], hashes_[i].value, keys);
    }
  }

  key_list contents() override { return {}; }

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

  void perform(table_call& call, std::uint64_t hash, const key_list& keys) {
    if (call.op == table_op::hash || call.op == table_op::count_buckets) {
      call.value = call.op == table_op::hash ? hash : by_prime_.size();
      return;
    }
    call.value = 1 + by_mask_[hash & (by_mask_.size() - 1)] + by_prime_[hash % by_prime_.size()];
    if (call.op == table_op::find) {
      const bool found = hashes_seen_.contains(splitmix_finalizer(hash)) &&
                         members_.contains(splitmix_finalizer(fingerprint(keys, call.key)));
      call.answer = found ? call_answer::yes : call_answer::no;
      return;
    }
    call.answer = call_answer::yes;
    if (members_.insert(splitmix_finalizer(fingerprint(keys, call.key))).second) {
      hashes_seen_.insert(splitmix_finalizer(hash));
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
  std::vector<table_call> hashes_;
  std::vector<std::uint64_t> stored_;
  std::vector<std::uint32_t> by_mask_;
  std::vector<std::uint32_t> by_prime_;
  std::unordered_set<std::uint64_t> hashes_seen_;
  std::unordered_set<std::uint64_t> members_;
};

}  // namespace

std::unique_ptr<table_instance> model_table(std::unique_ptr<table_instance> hasher) {
  return std::make_unique<two_way_model>(std::move(hasher));
}

}  // namespace hashflood::detail::checking
