#pragma once

#include <deque>

#include "check/program/metered_program.hpp"

namespace hashflood::detail::checking {

/// A program that reads one key per line. It can only insert keys and repeat them, and each run is a fresh
/// process. Counting is slow, so CPU time screens: one plain run, on enough keys that a flood dwarfs the
/// noise.
class program_subject final : public subject {
 public:
  program_subject(const program_request& request, metered_program& program)
      : request_(request), program_(program) {}

  static subject_abilities abilities_for(const program_request& request) {
    return {.hashes = !request.hash_command.empty(),
            .is_program = true,
            .reads_fields = !request.schema.fields.empty()};
  }

  const key_schema& schema() const override { return request_.schema; }
  subject_abilities can() const override { return abilities_for(request_); }
  meter_facts meter(run_purpose purpose) const override;
  size_plan sizes() const override;
  process_origin origin() const override { return process_origin::fresh; }
  run_result run(const script& operations, const run_request& request) override;
  void start_together(unsigned victims) override;
  std::vector<std::string> code_files() const override;
  std::size_t sets_per_look(std::size_t keys) const override;
  double table_share() const override;

  /// From the hash command. Throws `measurement_error` if it does not give one value per key.
  std::vector<std::uint64_t> hashes_of(const key_list& keys);

 private:
  bool rejects_a_few_of(const key_list& keys) const;
  std::size_t repeats_for(const script& operations, const run_request& request) const;

  const program_request& request_;
  metered_program& program_;
  /// Started already, and waiting for their input.
  std::deque<child> waiting_victims_;
  std::deque<child> waiting_hash_commands_;
};

}  // namespace hashflood::detail::checking
