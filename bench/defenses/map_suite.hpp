#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "defenses/map_jobs.hpp"

namespace hashflood::bench {

using map_job_maker = job (*)(map_work work, std::size_t size);

/// The jobs of `guarded_map`, compiled once for each key type.
template <class Key>
job guarded_job(map_work work, std::size_t size);
template <>
job guarded_job<std::uint64_t>(map_work work, std::size_t size);
template <>
job guarded_job<std::string>(map_work work, std::size_t size);
template <>
job guarded_job<integer_pair>(map_work work, std::size_t size);

/// How much of a suite a subject runs.
enum class coverage {
  all,      ///< Every work and size.
  basic,    ///< Growing insert, hit and miss, from 1,000 keys.
  drop_in,  ///< The same up to 100,000 keys, to compare two hashers in one container.
};

/// A subject without `jobs` is reported as skipped, for `missing_because`.
struct map_subject {
  std::string name;
  coverage runs = coverage::all;
  map_job_maker jobs = nullptr;
  std::string missing_because{};
};

void register_map(std::string_view suite, std::string_view construction, const map_subject& subject,
                  map_job_maker guarded);

template <class Key>
void register_map(const map_subject& subject) {
  register_map(map_keys<Key>::suite, map_keys<Key>::construction, subject, guarded_job<Key>);
}

template <class Map>
void register_map(const std::string& name, coverage runs = coverage::all) {
  register_map<typename Map::key_type>({name, runs, map_jobs<Map>::make});
}

}  // namespace hashflood::bench
