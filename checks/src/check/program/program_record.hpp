#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "check/program/examiner.hpp"

namespace hashflood::detail::checking {

/// Builds the record of a check of a program. Rows and findings are named after their attack alone, so that
/// the records of shards can be joined.
class program_record {
 public:
  explicit program_record(const program_request& request);

  /// Once for each meter that the check uses.
  void describe_meter(const program_runner& runner);
  void add(const attack_notes& attack, const examination& seen, const program_runner& runner);
  void skip(const attack_notes& attack, const std::string& reason);
  /// `name` is that of the finding.
  void could_not_measure(const std::string& name, const std::string& reason);

  bool has_failed() const;
  record finish() &&;

 private:
  std::string report_of(const attack_notes& attack, const evidence& found, std::string_view unit) const;
  void add_alike(const attack_notes& attack, finding_status status, const std::string& reason);
  void consider(outcome result, std::string summary);

  const program_request& request_;

  section section_;
  std::vector<std::string> meters_;
  std::size_t attacks_run_ = 0;
  outcome verdict_ = outcome::resists;
  std::string caveats_;
  std::string summary_;
};

}  // namespace hashflood::detail::checking
