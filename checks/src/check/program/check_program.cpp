#include <algorithm>
#include <csignal>

#include <hashflood/detail/text.hpp>

#include "check/attack_lists.hpp"
#include "check/key_files.hpp"
#include "check/program/program_digest.hpp"
#include "check/program/program_subject.hpp"
#include "check/program/program_views.hpp"

namespace hashflood::detail::checking {
namespace {

/// A line cannot hold its own end, nor a field a tab.
program_request fit_for_lines(program_request request) {
  for (key_schema& field : fields_of(request.schema)) {
    key_rules& rules = field.rules;
    if (field.form == key_form::string && request.encoding == key_encoding::text) {
      if ((rules.prefix + rules.suffix).find_first_of(separators_of(request)) != std::string::npos) {
        throw input_error(
            "a line end in --prefix or --suffix, or a tab in those of a field, needs --encoding hex");
      }
      rules.alphabet = letters_for_lines(rules.alphabet, request);
      rules.min_length = std::max<std::size_t>(rules.min_length, 1);
    }
    validate(rules);
  }
  return request;
}

bool suits_key_or_field(const attack_entry& attack, const key_schema& schema) {
  const auto suits = [&](const key_schema& part) { return !attacks_on({attack}, part).empty(); };
  return suits(schema) ||
         (attack.for_subject->scope != attack_scope::whole_key && std::ranges::any_of(schema.fields, suits));
}

/// The list depends on the request alone, so shards take disjoint parts of it and miss none.
std::vector<attack_entry> attacks_of_shard(const program_request& request) {
  std::vector<attack_entry> attacks = attacks_for(attack_use::check);
  std::erase_if(attacks, [&](const attack_entry& each) {
    return !each.for_subject->needs.is_met_by(program_subject::abilities_for(request));
  });
  if (!request.replay_file.empty()) {
    const key_schema widest = widest_schema(request);
    attacks = {replay_attack(allowed_keys(widest, load_keys(widest, request.replay_file)))};
  }
  require_attacks(attacks,
                  request.schema.fields.empty() ? std::optional(request.schema.kind()) : std::nullopt,
                  request.attacks);
  std::erase_if(attacks, [&](const attack_entry& each) {
    return !suits_key_or_field(each, request.schema) ||
           (!request.attacks.empty() && !is_among(each, request.attacks));
  });
  const shard part = request.part.value_or(shard{});
  std::vector<attack_entry> mine;
  for (std::size_t i = part.index - 1; i < attacks.size(); i += part.count) {
    mine.push_back(attacks[i]);
  }
  std::stable_partition(mine.begin(), mine.end(),
                        [](const attack_entry& each) { return !each.for_subject->is_costly; });
  return mine;
}

/// It takes valgrind, so a check of a few attacks or by time leaves it out. One shard does it for all.
bool asks_about_defense(const program_request& request) {
  const bool is_whole_check =
      request.attacks.empty() && request.replay_file.empty() && request.meter != "cpu-time";
  return (request.requires_defense || is_whole_check) && request.part.value_or(shard{}).index == 1;
}

/// Narrows the request's keys to those that the program takes.
void attack_program(program_request& request, std::vector<attack_entry>& attacks, metered_program& program,
                    program_findings& findings) {
  if (request.progress) {
    request.progress("calibrating", 0, attacks.size() + 1);
  }
  const accepted_keys accepted = learn_accepted_keys(request, program);
  request.schema = accepted.usual;
  findings.widest = accepted.widest;
  program_subject target(request, program);
  adversary attacker(target, request.seed, request.buckets);
  if (!request.hash_command.empty()) {
    // A broken command shows before time is spent on the other attacks.
    target.hashes_of(attacker.random_keys(64));
  }
  program.calibrate();
  program_views views(attacker, accepted);
  for (attack_entry& attack : attacks) {
    attack = request.replay_file.empty() ? views.across_views(attack) : views.on_widest_keys(attack);
  }
  findings.results = run_attacks(attacker, attacks, {request.keeps_going, request.progress});
  if (deciding_result(findings.results) == nullptr && asks_about_defense(request)) {
    findings.defense = look_for_a_defense(program);
  }
}

program_outcome run_program_check(const program_request& given) {
  program_request request = fit_for_lines(given);
  std::vector<attack_entry> attacks = attacks_of_shard(request);
  metered_program program(request);
  program_findings findings{attacks, request.schema};
  try {
    const interrupt_scope interruptible;
    if (!attacks.empty()) {
      attack_program(request, attacks, program, findings);
    }
    interrupt_scope::throw_if_signalled();
  } catch (const measurement_error& error) {
    findings.calibration_error = error.what();
  } catch (const interrupted& stop) {
    std::signal(stop.number, SIG_DFL);
    std::raise(stop.number);
    throw measurement_error("interrupted");
  }
  return {program_record(request, program, findings), digest_of(program, findings)};
}

}  // namespace
}  // namespace hashflood::detail::checking

namespace hashflood::detail {

key_schema schema_of_lines(std::string_view kinds, const key_rules& rules) {
  constexpr std::size_t most_fields = 32;
  key_schema whole{key_form::composite};
  for (std::size_t start = 0, end = 0; end < kinds.size() || start == 0; start = end + 1) {
    end = std::min(kinds.find(',', start), kinds.size());
    const std::string_view kind = kinds.substr(start, end - start);
    if ((kind != "int" && kind != "string") || whole.fields.size() == most_fields) {
      throw input_error("--keys takes int, string, or up to 32 of those between commas, not " + quote(kinds));
    }
    whole.fields.push_back({kind == "string" ? key_form::string : key_form::unsigned_integer,
                            rules.key_bits.value_or(64), rules});
  }
  return whole.fields.size() == 1 ? whole.fields.front() : whole;
}

program_outcome check_program(const program_request& request) { return checking::run_program_check(request); }

}  // namespace hashflood::detail
