#pragma once

#include <map>
#include <memory>
#include <vector>

#include "check/meters/meter.hpp"
#include "check/table/restart.hpp"

namespace hashflood::detail::checking {

/// The meter cannot serve, though another may. The text is a clause.
struct meter_unusable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The hosts of one check. The adversary and the first victim start as forks, which is all that a sound table
/// with a seed per instance needs. Every other host is a fresh process, if one can be had.
///
/// Under a meter that wraps its hosts, all are fresh, and so costly that each is started only once.
class host_pool {
 public:
  /// These three throw `measurement_error` when no table can be made.
  host_pool(const table_setup& setup, const check_settings& settings, const check_call& call,
            const table_metering& metering);
  const host& at(unsigned process);
  /// Replaces the hosts by fresh ones, whose tables are all made within one second of the clock.
  void start_together(unsigned victims);

  process_origin origin() const { return origin_; }

 private:
  using hosts = std::vector<std::unique_ptr<host>>;

  hosts start_fresh_or_forks(std::size_t count);
  /// None, unless all of them get ready.
  hosts start(std::size_t count, bool fresh) const;
  const host& wrapped_host(unsigned process);

  const table_setup& setup_;
  const check_call& call_;
  std::chrono::milliseconds patience_;
  decltype(table_metering::host_words) wrapper_;
  process_origin origin_;
  std::map<unsigned, std::unique_ptr<host>> wrapped_;
  hosts lasting_;
  /// Of the victims that are started one by one, only the last stays alive.
  std::unique_ptr<host> latest_;
  unsigned latest_process_ = 0;
};

}  // namespace hashflood::detail::checking
