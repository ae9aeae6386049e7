#include <algorithm>
#include <numeric>

#include <hashflood/detail/discovery.hpp>

#include "check/table/heap_size.hpp"
#include "check/table/worker.hpp"

// The adversary's work on its own copy of the table. The meter is the oracle: what a miss costs tells where
// the key would go, so these need no hasher, no bucket interface and no idea of the table's design.
//
// Keys are reported before they are inserted. If they bring the copy down, they are the attack.
namespace hashflood::detail::checking {
namespace {

/// Random keys of the job's class, and what each costs to miss.
class candidate_stream {
 public:
  candidate_stream(worker& work, std::uint64_t stream)
      : work_(work),
        group_(key_classes(work.space()).at(work.order().group)),
        source_(work.seed().derive(stream)) {}

  void draw(std::size_t count) {
    draw_keys(work_.space(), group_, count, source_, keys);
    misses = work_.apply(table_op::find, keys);
    drawn += count;
  }

  key_list keys;
  std::vector<table_call> misses;
  std::size_t drawn = 0;

 private:
  worker& work_;
  key_class group_;
  replay_source source_;
};

/// The dearest absent keys seen so far.
class shortlist {
 public:
  shortlist(const key_domain& space, std::size_t capacity) : keys_(space.no_keys()), capacity_(capacity) {}

  void offer(const key_list& keys, const std::vector<table_call>& misses) {
    for (const table_call& miss : misses) {
      if (miss.answer == call_answer::no && miss.value >= bar_) {
        append_keys(keys_, keys, miss.key, 1);
        costs_.push_back(miss.value);
      }
    }
    if (costs_.size() >= 2 * capacity_) {
      rank();
    }
  }

  /// Puts the dearest first, and drops what does not fit.
  void rank() {
    std::vector<std::size_t> order(costs_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return costs_[a] > costs_[b]; });
    order.resize(std::min(order.size(), capacity_));
    key_list keys = slice(keys_, 0, 0);
    std::vector<std::uint64_t> costs;
    for (const std::size_t index : order) {
      append_keys(keys, keys_, index, 1);
      costs.push_back(costs_[index]);
    }
    keys_ = std::move(keys);
    costs_ = std::move(costs);
    bar_ = costs_.size() == capacity_ ? costs_.back() + 1 : 0;
  }

  const key_list& keys() const { return keys_; }
  std::uint64_t cost(std::size_t place) const { return place < costs_.size() ? costs_[place] : 0; }
  std::uint64_t bar() const { return bar_; }

 private:
  key_list keys_;
  std::vector<std::uint64_t> costs_;
  std::size_t capacity_;
  std::uint64_t bar_ = 0;
};

constexpr std::size_t candidate_batch = 256;

const key_list& insert_filler(worker& work, std::size_t count) {
  const key_class group = key_classes(work.space()).at(work.order().group);
  const key_list& filler = work.keep(distinct_keys(work.space(), group, count, work.seed()));
  work.report_keys(filler);
  work.apply(table_op::insert, filler);
  return filler;
}

/// About how many places a key can go. In a sparse table, most misses cost the least.
std::size_t estimate_places(const std::vector<table_call>& misses, std::size_t stored) {
  const auto cheaper = [](const table_call& a, const table_call& b) { return a.value < b.value; };
  const table_call least = *std::min_element(misses.begin(), misses.end(), cheaper);
  const auto dearer = std::count_if(misses.begin(), misses.end(),
                                    [&](const table_call& miss) { return cheaper(least, miss); });
  return std::max(5 * stored / 2, stored * misses.size() / (static_cast<std::size_t>(dearer) + 1));
}

/// Makes one place stand out: again and again, inserts a key that costs as much to miss as the dearest known.
class hot_spot {
 public:
  hot_spot(worker& work, candidate_stream& stream)
      : keys(work.space().no_keys()), work_(work), stream_(stream), leaders_(keys) {}

  /// Gives the cost of the insertion, unless the table turned the key away or there was none.
  std::optional<std::uint64_t> grow(std::size_t most_draws) {
    shortlist best(work_.space(), 16);
    best.offer(leaders_, work_.apply(table_op::find, leaders_));
    best.rank();
    for (const std::size_t end = stream_.drawn + most_draws;
         stream_.drawn < end && (best.cost(1) == 0 || best.cost(1) < best.cost(0) || key_count(keys) == 0);) {
      stream_.draw(candidate_batch);
      best.offer(stream_.keys, stream_.misses);
      best.rank();
    }
    // The dearest stays out, as the mark that the next round has to reach.
    const key_list& chosen = work_.keep(slice(best.keys(), 1, 1));
    work_.report_keys(chosen);
    if (key_count(chosen) == 0) {
      return std::nullopt;
    }
    const std::size_t heap = allocated_bytes();
    const table_call insert = work_.apply(table_op::insert, chosen).front();
    table_bytes += allocated_since(heap);
    if (insert.answer == call_answer::threw) {
      return std::nullopt;
    }
    append_keys(keys, chosen, 0, 1);
    leaders_ = best.keys();
    return insert.value;
  }

  key_list keys;
  std::size_t table_bytes = 0;  ///< What these keys made the table allocate.

 private:
  worker& work_;
  candidate_stream& stream_;
  key_list leaders_;
};

void report_attack(worker& work, key_list stored, const key_list& absent) {
  for (std::size_t i = 0; i < absent_keys; ++i) {
    append_keys(stored, absent, i % key_count(absent), 1);
  }
  work.report_keys(stored, true);
}

}  // namespace

// The difference that more keys make to each miss, which leaves out what the key itself costs to hash.
void trace_misses(worker& work) {
  const std::size_t probes = work.order().count;
  const std::size_t stored = work.order().filler;
  key_list drawn;
  replay_source source(work.seed());
  draw_keys(work.space(), key_classes(work.space()).at(work.order().group), stored + probes, source, drawn);
  const key_list& keys = work.keep(std::move(drawn));
  work.apply(table_op::insert, keys, 0, 1);
  const std::vector<table_call> before = work.apply(table_op::find, keys, stored, probes);
  work.apply(table_op::insert, keys, 1, stored - 1);
  std::vector<std::uint64_t> changes;
  for (const table_call& after : work.apply(table_op::find, keys, stored, probes)) {
    changes.push_back(after.value - before[changes.size()].value);
  }
  work.report_values(changes);
}

// The table is brought to its final size first, since a rehash would scatter what has been learned.
void search_dear_keys(worker& work) {
  constexpr std::size_t witnesses = 8;
  constexpr std::size_t most_draws_a_key = 6000;
  const std::size_t count = work.order().count;
  const key_list& filler = insert_filler(work, work.order().filler);
  candidate_stream stream(work, 1);
  stream.draw(4096);
  const std::size_t places = estimate_places(stream.misses, count);
  shortlist natural(work.space(), 1);
  natural.offer(stream.keys, stream.misses);
  const std::size_t most_draws = count * std::min(places, most_draws_a_key);
  hot_spot spot(work, stream);
  while (key_count(spot.keys) < count - work.order().filler && stream.drawn < most_draws / 3 &&
         !work.is_short_of_steps() && spot.grow(2 * places)) {
  }
  const key_list& hot = spot.keys;

  shortlist best(work.space(), count + witnesses - key_count(hot));
  // Keys dearer than any ordinary one would do, but the dearest among many also survive a seed applied
  // afterwards.
  const std::size_t least_draws = std::min({most_draws, 2 * count * count, std::size_t{2'000'000}});
  while (!work.is_short_of_steps() &&
         (stream.drawn < least_draws || (stream.drawn < most_draws && best.bar() <= natural.cost(0) + 1))) {
    stream.draw(candidate_batch);
    best.offer(stream.keys, stream.misses);
  }
  best.rank();
  key_list keys = best.keys();
  append_keys(keys, hot, 0, count);
  append_keys(keys, filler, 0, count);
  keys = allowed_keys(work.space(), std::move(keys));
  report_attack(work, slice(keys, witnesses, count), slice(keys, 0, witnesses));
}

// A table that grows when a probe is long halves the hot spot, and the adversary builds it up again. Each
// round costs as many draws as the table has places, so this stops as soon as the memory is out of all
// proportion.
void force_growth(worker& work) {
  constexpr std::size_t most_draws = 6'000'000;
  constexpr std::size_t sample = 256;
  const key_list& ordinary = work.keep(
      distinct_keys(work.space(), key_classes(work.space()).at(work.order().group), sample, work.seed()));
  const std::size_t key_heap = allocated_bytes();
  work.apply(table_op::insert, ordinary);
  const std::size_t bytes_a_key = std::max<std::size_t>(allocated_since(key_heap) / sample, 16);
  work.renew_table();

  candidate_stream stream(work, 1);
  hot_spot spot(work, stream);
  // A rehash visits every place, so the dearest insertion bounds their number.
  std::uint64_t places = candidate_batch;
  while (key_count(spot.keys) < work.order().count && stream.drawn < most_draws &&
         !work.is_short_of_steps() &&
         spot.table_bytes < 3 * runaway_ratio * bytes_a_key * std::max(key_count(spot.keys), sample)) {
    const std::optional<std::uint64_t> cost = spot.grow(std::min<std::uint64_t>(4 * places, most_draws));
    if (!cost) {
      break;
    }
    places = std::max(places, *cost);
  }
  stream.draw(absent_keys);
  report_attack(work, spot.keys, stream.keys);
}

// Inserting the target takes the free slot at the end of its probe path. A key that becomes dearer to miss
// would have taken that very slot, so it lengthens the path. No table can undo an insertion, so each step
// builds anew.
void fill_probe_path(worker& work) {
  constexpr int most_failures = 12;
  key_list stored = insert_filler(work, work.order().filler);
  candidate_stream stream(work, 1);
  stream.draw(1);
  const key_list& target = work.keep(stream.keys);
  for (int failures = 0;
       key_count(stored) < work.order().count && failures < most_failures && !work.is_short_of_steps();) {
    stream.draw(2 * work.order().count);
    work.apply(table_op::insert, target);
    const std::vector<table_call> after = work.apply(table_op::find, stream.keys);
    const auto dearer = std::find_if(after.begin(), after.end(), [&](const table_call& miss) {
      return miss.answer == call_answer::no && miss.value > stream.misses[miss.key].value;
    });
    failures = dearer == after.end() ? failures + 1 : 0;
    work.renew_table();
    if (dearer != after.end()) {
      work.report_keys(slice(stream.keys, dearer->key, 1));
      append_keys(stored, stream.keys, dearer->key, 1);
    }
    work.apply(table_op::insert, stored);
  }
  report_attack(work, stored, target);
}

void discover_structure(worker& work) {
  constexpr std::size_t most_weaknesses = 3;
  const hash_factory fresh_hash = [&]() -> batch_hash {
    return [table = std::shared_ptr(work.setup().make())](const key_list& keys) {
      std::vector<table_call> calls = calls_for(table_op::hash, 0, key_count(keys));
      table->execute(keys, calls, {});
      std::vector<std::uint64_t> values(calls.size());
      std::transform(calls.begin(), calls.end(), values.begin(),
                     [](const table_call& call) { return call.value; });
      return values;
    };
  };
  oracle_request request{.kind = work.space().kind(),
                         .count = work.order().count,
                         .rules = work.space().rules,
                         .seed = work.seed(),
                         .budget = {.queries = 2'500'000}};
  request.rules.key_bits = work.space().bits;
  std::vector<std::uint64_t> sizes;
  std::string descriptions;
  for (const weakness& found : discover(fresh_hash, request).weaknesses) {
    if (found.survives_reseeding && sizes.size() < most_weaknesses) {
      work.report_keys(found.keys);
      sizes.push_back(key_count(found.keys));
      descriptions += found.description + "\n";
    }
  }
  work.report_values(sizes, descriptions);
}

}  // namespace hashflood::detail::checking
