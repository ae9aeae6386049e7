#include <algorithm>
#include <csignal>

#include <hashflood/detail/catalogue.hpp>

#include "check/program/hash_command.hpp"
#include "check/program/program_record.hpp"

namespace hashflood::detail::checking {
namespace {

struct program_attack {
  attack_notes notes;
  std::function<void(examiner&, examination&)>
      run;  ///< Empty for the ordinary keys, which every shard runs first.
};

/// A line cannot hold its own end.
program_request fit_for_lines(program_request request) {
  key_rules& rules = request.space.rules;
  if (request.space.kind() == key_kind::string && request.encoding == key_encoding::text) {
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

std::vector<program_attack> all_program_attacks(const program_request& request) {
  std::vector<program_attack> attacks{{ordinary_keys_notes(), nullptr}};
  for (const battery_attack& blind : battery_for(request.space, request.seed)) {
    attacks.push_back({blind.notes, [recipes = blind.recipes](examiner& judge, examination& seen) {
                         for (auto recipe = recipes.begin(); recipe != recipes.end() && !seen.settled();
                              ++recipe) {
                           judge.examine(*recipe, seen);
                         }
                       }});
  }
  if (!request.hash_command.empty()) {
    constexpr const char* draw_a_secret = "Seed the hash from a CSPRNG at each start, as SipHash is seeded.";
    attacks.push_back({hash_structure_notes(), examine_hash_structure});
    attacks.push_back(
        {{"bucket-search", "the hash has no seed, or the same one in every process", draw_a_secret},
         examine_bucket_search});
    attacks.push_back({{"clock-seed", "the seed is the time in seconds", draw_a_secret}, examine_clock_seed});
  }
  return attacks;
}

/// The list depends on the request alone, so shards take disjoint parts of it and miss none.
std::vector<program_attack> attacks_of_shard(const program_request& request) {
  std::vector<program_attack> attacks = all_program_attacks(request);
  if (!request.replay_file.empty()) {
    const key_list keys = allowed_keys(request.space, load_keys(request.space, request.replay_file));
    attacks = {{replay_notes(),
                [keys](examiner& judge, examination& seen) { judge.examine_fixed("", keys, seen); }}};
  }
  if (!request.attacks.empty()) {
    keep_named(attacks, request.attacks);
  }
  const shard part = request.part.value_or(shard{});
  std::vector<program_attack> mine;
  for (std::size_t i = part.index - 1; i < attacks.size(); i += part.count) {
    mine.push_back(attacks[i]);
  }
  return mine;
}

/// Does `step` again from its start whenever the meter has to give way to the next.
void with_a_working_meter(program_runner& runner, program_record& result, const std::function<void()>& step) {
  for (;;) {
    try {
      return step();
    } catch (const meter_failure& failure) {
      runner.give_way(failure);
      result.describe_meter(runner);
    }
  }
}

void run_attacks(const program_request& request, const std::vector<program_attack>& attacks,
                 program_record& result) {
  const auto report_progress = [&](std::string_view activity, std::size_t done) {
    if (request.progress) {
      request.progress(activity, done, attacks.size() + 1);
    }
  };
  report_progress("calibrating", 0);
  program_runner runner(request);
  if (!request.hash_command.empty()) {
    try_hash_command(runner);
  }
  runner.calibrate();
  result.describe_meter(runner);
  examiner judge(runner);
  examination ordinary;
  with_a_working_meter(runner, result, [&] { ordinary = judge.examine_ordinary_keys(); });
  // Every shard must fail with it, or a shard of skipped attacks would pass.
  if (ordinary.settled() || !attacks.front().run) {
    result.add(ordinary_keys_notes(), ordinary, runner);
  }
  for (std::size_t i = attacks.front().run ? 0 : 1; i < attacks.size(); ++i) {
    report_progress(attacks[i].notes.name, i + 1);
    if (ordinary.settled()) {
      result.skip(attacks[i].notes, "ordinary keys flood the program already, so there is no control");
      continue;
    }
    examination seen;
    try {
      if (result.has_failed() && request.meter == program_meter::automatic) {
        judge.gauge().stop_counting();
      }
      with_a_working_meter(runner, result, [&] {
        seen = {};
        judge.gauge().measure_unit();
        attacks[i].run(judge, seen);
      });
    } catch (const measurement_error& error) {
      if (!seen.settled()) {
        result.could_not_measure(attacks[i].notes.name, error.what());
        continue;
      }
    }
    result.add(attacks[i].notes, seen, runner);
  }
}

record run_program_check(const program_request& given) {
  const program_request request = fit_for_lines(given);
  const std::vector<program_attack> attacks = attacks_of_shard(request);
  program_record result(request);
  try {
    const interrupt_scope interruptible;
    if (!attacks.empty()) {
      run_attacks(request, attacks, result);
    }
    interrupt_scope::throw_if_signalled();
  } catch (const measurement_error& error) {
    result.could_not_measure("calibration", error.what());
  } catch (const interrupted& stop) {
    std::signal(stop.number, SIG_DFL);
    std::raise(stop.number);
    throw measurement_error("interrupted");
  }
  return std::move(result).finish();
}

}  // namespace
}  // namespace hashflood::detail::checking

namespace hashflood::detail {

record check_program(const program_request& request) { return checking::run_program_check(request); }

}  // namespace hashflood::detail
