#include <algorithm>
#include <ctime>

#include <hashflood/detail/statistics.hpp>
#include <hashflood/detail/uniform.hpp>

#include "check/table/heap_size.hpp"
#include "check/table/worker.hpp"

namespace hashflood::detail::checking {
namespace {

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

std::uint64_t median_cost(std::vector<table_call> calls) {
  const auto middle = calls.begin() + static_cast<std::ptrdiff_t>(calls.size() / 2);
  std::nth_element(calls.begin(), middle, calls.end(),
                   [](const table_call& a, const table_call& b) { return a.value < b.value; });
  return middle->value;
}

std::vector<table_call> measure_all(worker& work, workload kind, table_op op, const key_list& keys,
                                    std::size_t first, std::size_t count) {
  std::vector<table_call> calls = calls_for(op, first, count);
  work.measure(kind, keys, calls, op);
  return calls;
}

void measure_parse(worker& work) {
  const key_list& keys = work.keep(slice(work.keys(), 0, key_count(work.keys()) - absent_keys));
  const table_call call = measure_all(work, workload::insert, table_op::parse_all, keys, 0, 1).front();
  work.figures().of(workload::insert).mean /= static_cast<double>(key_count(keys));
  work.figures().refused = call.answer == call_answer::yes ? 0 : key_count(keys);
}

void audit(job_figures& figures, const std::vector<table_call>& inserts,
           const std::vector<table_call>& hits) {
  const std::uint64_t usual = median_cost(hits);

  for (std::size_t i = 0; i < hits.size(); ++i) {
    figures.unusual_lookups += hits[i].value != usual ? 1U : 0U;
    if (hits[i].answer != call_answer::yes) {
      const bool silent = inserts[i].answer == call_answer::yes && hits[i].answer == call_answer::no;
      ++(silent ? figures.lost : figures.refused);
    }
  }
}

/// Erases some keys and puts each straight back.
void measure_replacement(worker& work, std::size_t stored) {
  std::vector<table_call> calls;
  for (std::size_t i = 0; i < stored; i += 4) {
    calls.push_back({.op = table_op::erase, .key = static_cast<std::uint32_t>(i)});
    calls.push_back({.op = table_op::insert, .key = static_cast<std::uint32_t>(i)});
  }
  work.measure(workload::churn, work.keys(), calls, table_op::erase);
}

/// `live` rounds, which replace every key once.
std::vector<table_call> churn_calls(std::size_t first, std::size_t live) {
  std::vector<table_call> calls;
  for (std::size_t round = first; round < first + live; ++round) {
    calls.push_back({.op = table_op::erase, .key = static_cast<std::uint32_t>(round)});
    calls.push_back({.op = table_op::insert, .key = static_cast<std::uint32_t>(round + live)});
    if (round % 8 == 0) {
      calls.push_back({.op = table_op::find, .key = static_cast<std::uint32_t>(round + live + 1)});
    }
  }
  return calls;
}

/// Whether misses have become so dear, or so evenly dear, that more rounds would only cost time.
bool is_settled(const std::vector<double>& windows, double cost, double at_first) {
  if (windows.size() < 2) {
    return false;
  }
  const auto [least, most] = std::minmax({windows.end()[-2], windows.back(), cost});
  return least > 300 * at_first || (least > 80 * at_first && most < 1.2 * least) ||
         (least > 24 * at_first && most < 1.03 * least);
}

void measure_copy(worker& work) {
  key_list contents = work.table().contents();
  if (work.order().kind == job_kind::shuffled_copy) {
    replay_source source(work.seed());
    std::visit([&](auto& list) { shuffle(list, source); }, contents);
  }
  const key_list& keys = work.keep(std::move(contents));
  work.renew_table();
  measure_all(work, workload::copy, table_op::insert, keys, 0, key_count(keys));
}

}  // namespace

void run_workloads(worker& work) {
  if (work.can().parses) {
    return measure_parse(work);
  }
  const key_list& keys = work.keys();
  const std::size_t stored = key_count(keys) - absent_keys;
  std::vector<table_call> inserts = calls_for(table_op::insert, 0, stored);
  const std::size_t empty_heap = allocated_bytes();
  work.measure(workload::insert, keys, inserts, table_op::insert);
  work.figures().table_bytes = allocated_since(empty_heap);
  work.figures().declined =
      static_cast<std::size_t>(std::count_if(inserts.begin(), inserts.end(), [](const table_call& call) {
        return call.answer != call_answer::yes;
      }));
  const auto hits = measure_all(work, workload::hit, table_op::find, keys, 0, stored);
  audit(work.figures(), inserts, hits);
  for (const table_call& miss :
       measure_all(work, workload::miss, table_op::find, keys, stored, absent_keys)) {
    work.figures().phantoms += miss.answer == call_answer::yes ? 1 : 0;
  }
  std::vector<table_call> timed = calls_for(table_op::find, stored - std::min<std::size_t>(stored, 200),
                                            std::min<std::size_t>(stored, 200));
  const double start = thread_seconds();
  work.execute(keys, timed);
  work.figures().hit_seconds = thread_seconds() - start;
  if (work.can().erases) {
    measure_replacement(work, stored);
  }
  if (work.can().iterates) {
    measure_copy(work);
  }
}

// The live keys are a window that slides over fresh ones. A sound table clears its markers now and then, so
// the misses are spread over many rounds and see every stage of that cycle.
void run_churn(worker& work) {
  const std::size_t live = work.order().filler;
  const std::size_t rounds = work.order().count;
  key_list drawn;
  replay_source source(work.seed());
  draw_keys(work.space(), key_classes(work.space()).front(), live + rounds + 1, source, drawn);
  const key_list& keys = work.keep(std::move(drawn));
  work.apply(table_op::insert, keys, 0, live);
  const double at_first =
      static_cast<double>(median_cost(work.apply(table_op::find, keys, live, absent_keys)));
  std::vector<double> windows;
  for (std::size_t first = 0; first + live <= rounds; first += live) {
    std::vector<table_call> calls = churn_calls(first, live);
    work.measure(workload::churn, keys, calls, table_op::find);
    const double cost = work.figures().of(workload::churn).mean;
    if (is_settled(windows, cost, std::max(at_first, 1.0))) {
      return;
    }
    windows.push_back(cost);
  }
  work.figures().of(workload::churn) = {true, mean(std::span(windows).subspan(windows.size() / 2))};
}

void run_copy(worker& work) {
  work.apply(table_op::insert, work.keys());
  measure_copy(work);
}

void survey_growth(worker& work) {
  const bool asks = work.can().counts_buckets || !work.can().finds;
  std::vector<table_call> calls;
  for (const table_call& insert : calls_for(table_op::insert, 0, key_count(work.keys()))) {
    calls.push_back(insert);
    calls.push_back({.op = table_op::count_buckets});
  }
  work.execute(work.keys(), calls);
  std::vector<table_call> inserts;
  std::copy_if(calls.begin(), calls.end(), std::back_inserter(inserts),
               [](const table_call& call) { return call.op == table_op::insert; });
  const std::uint64_t usual = median_cost(inserts);
  std::vector<std::uint64_t> rehashes;
  for (std::size_t i = 0; i < inserts.size(); ++i) {
    const std::uint64_t buckets = calls[2 * i + 1].value;
    // A rehash visits every key, which no single probe sequence does.
    const bool grew =
        asks ? i == 0 || buckets != calls[2 * i - 1].value : inserts[i].value > 4 * usual + 2 * i;
    if (grew) {
      rehashes.insert(rehashes.end(), {i + 1, buckets});
    }
  }
  work.report_values(rehashes);
}

}  // namespace hashflood::detail::checking
