#include <algorithm>
#include <csignal>

#include "check/key_files.hpp"
#include "check/program/program_record.hpp"
#include "check/program/program_subject.hpp"

namespace hashflood::detail::checking {
namespace {

/// A line cannot hold its own end.
program_request fit_for_lines(program_request request) {
  key_rules& rules = request.schema.rules;
  if (request.schema.kind() == key_kind::string && request.encoding == key_encoding::text) {
    if ((rules.prefix + rules.suffix).find_first_of("\r\n") != std::string::npos) {
      throw input_error("a line end in --prefix or --suffix needs --encoding hex");
    }
    rules.alphabet = alphabet_of(rules.alphabet);
    std::erase_if(rules.alphabet, [](char byte) { return byte == '\n' || byte == '\r'; });
    rules.min_length = std::max<std::size_t>(rules.min_length, 1);
  }
  validate(rules);
  return request;
}

/// The list depends on the request alone, so shards take disjoint parts of it and miss none.
std::vector<attack_entry> attacks_of_shard(const program_request& request) {
  std::vector<attack_entry> attacks = attacks_for(attack_use::check);
  std::erase_if(attacks, [&](const attack_entry& each) {
    return !each.for_subject->needs.is_met_by(program_subject::abilities_for(request));
  });
  if (!request.replay_file.empty()) {
    attacks = {replay_attack(allowed_keys(request.schema, load_keys(request.schema, request.replay_file)))};
  }
  require_attacks(attacks, request.schema.kind(), request.attacks);
  attacks = attacks_on(std::move(attacks), request.schema);
  std::erase_if(attacks, [&](const attack_entry& each) {
    return !request.attacks.empty() && !is_among(each, request.attacks);
  });
  const shard part = request.part.value_or(shard{});
  std::vector<attack_entry> mine;
  for (std::size_t i = part.index - 1; i < attacks.size(); i += part.count) {
    mine.push_back(attacks[i]);
  }
  return mine;
}

std::vector<attack_result> attack_program(const program_request& request,
                                          std::span<const attack_entry> attacks, metered_program& program) {
  if (request.progress) {
    request.progress("calibrating", 0, attacks.size() + 1);
  }
  program_subject target(request, program);
  adversary attacker(target, request.seed, request.buckets);
  if (!request.hash_command.empty()) {
    // A broken command shows before time is spent on the other attacks.
    target.hashes_of(attacker.random_keys(64));
  }
  program.calibrate();
  return run_attacks(attacker, attacks, {request.keeps_going, request.progress});
}

record run_program_check(const program_request& given) {
  const program_request request = fit_for_lines(given);
  const std::vector<attack_entry> attacks = attacks_of_shard(request);
  metered_program program(request);
  program_findings findings{attacks};
  try {
    const interrupt_scope interruptible;
    if (!attacks.empty()) {
      findings.results = attack_program(request, attacks, program);
    }
    interrupt_scope::throw_if_signalled();
  } catch (const measurement_error& error) {
    findings.calibration_error = error.what();
  } catch (const interrupted& stop) {
    std::signal(stop.number, SIG_DFL);
    std::raise(stop.number);
    throw measurement_error("interrupted");
  }
  return program_record(request, program, findings);
}

}  // namespace
}  // namespace hashflood::detail::checking

namespace hashflood::detail {

record check_program(const program_request& request) { return checking::run_program_check(request); }

}  // namespace hashflood::detail
