#include "defenses/map_suite.hpp"

#include <fmt/format.h>

namespace hashflood::bench {
namespace {

/// In the order of `map_work`.
constexpr std::array<std::string_view, 6> work_names{"insert",          "hit",     "miss",
                                                     "reserved-insert", "iterate", "churn"};
constexpr std::array<std::size_t, 4> map_sizes{8, 1'000, 100'000, 1'000'000};

bool is_covered(coverage runs, map_work work, std::size_t size) {
  return runs == coverage::all ||
         (work <= map_work::miss && size >= 1'000 && (runs == coverage::basic || size <= 100'000));
}

job_maker maker_of(map_job_maker jobs, map_work work, std::size_t size) {
  return [=] { return jobs(work, size); };
}

}  // namespace

void register_map(std::string_view suite, std::string_view construction, const map_subject& subject,
                  map_job_maker guarded) {
  const auto add = [&](const std::string& name, map_work work, std::size_t size) {
    if (subject.jobs == nullptr) {
      register_missing_peer(name, subject.missing_because);
    } else {
      const bool is_raced = subject.jobs != guarded && subject.runs != coverage::drop_in;
      register_race(name, maker_of(subject.jobs, work, size),
                    is_raced ? maker_of(guarded, work, size) : job_maker());
    }
  };
  for (std::size_t work = 0; work < work_names.size(); ++work) {
    for (const std::size_t size : map_sizes) {
      if (is_covered(subject.runs, static_cast<map_work>(work), size)) {
        add(fmt::format("{}/{}/{}/{}", suite, work_names[work], subject.name, size),
            static_cast<map_work>(work), size);
      }
    }
  }
  add(fmt::format("empty-table/{}/{}/0", construction, subject.name), map_work::construct, 0);
}

}  // namespace hashflood::bench
