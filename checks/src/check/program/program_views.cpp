#include "check/program/program_views.hpp"

#include <memory>
#include <set>

#include <fmt/format.h>

#include "check/attack_lists.hpp"
#include "check/key_files.hpp"
#include "check/table/views.hpp"

namespace hashflood::detail::checking {
namespace {

/// Runtimes keep small integers in a tagged word, signed ones in a register, and larger ones as big or
/// floating-point numbers.
std::vector<std::pair<std::string, key_schema>> other_ranges(const key_schema& usual,
                                                             const key_schema& widest) {
  std::vector<std::pair<std::string, key_schema>> ranges;
  if (usual.is_integer()) {
    for (const unsigned bits : std::set{31U, 63U, widest.bits}) {
      if (bits != usual.bits && bits <= widest.bits) {
        ranges.emplace_back(fmt::format("below 2^{}", bits), key_schema{usual.form, bits, usual.rules});
      }
    }
  } else if (widest.rules.alphabet != usual.rules.alphabet) {
    ranges.emplace_back("beyond printable ASCII", widest);
  }
  return ranges;
}

std::string with_label(const std::string& outer, const std::string& inner) {
  return outer + (outer.empty() || inner.empty() ? "" : ": ") + inner;
}

script for_whole_keys(const key_view& view, script operations) {
  operations.keys = whole_keys(view, operations.keys);
  return operations;
}

trial for_whole_keys(const key_view& view, trial made) {
  made.control = [&view, own = made.crafted, control = std::move(made.control)](const script&) {
    const std::optional<script> found = control(own);
    return found ? std::optional(for_whole_keys(view, *found)) : std::nullopt;
  };
  made.control_name = made.control_name.empty() ? "" : with_label(view.label, made.control_name);
  made.crafted = for_whole_keys(view, std::move(made.crafted));
  return made;
}

/// What the variants of one attack have tried so far, so that another range adds only what is new.
struct tried_keys {
  std::set<std::pair<std::size_t, std::string>> labels;  ///< With the field.
  std::set<std::size_t> digests;
};

attack_variant for_whole_keys(const key_view& view, attack_variant variant, bool widens_alphabet,
                              const std::shared_ptr<tried_keys>& tried) {
  const std::pair name(view.field.value_or(0), variant.label);
  variant.label = with_label(view.label, variant.label);
  variant.make = [&view, tried, name, widens_alphabet, make = std::move(variant.make),
                  is_first = true](std::size_t size) mutable {
    const bool may_repeat = std::exchange(is_first, false);
    // More kinds of byte give the same attack again, but another width gives another one.
    const bool is_known = may_repeat && widens_alphabet && tried->labels.contains(name);
    std::optional<trial> made = is_known ? std::nullopt : make(size);
    made = made ? std::optional(for_whole_keys(view, std::move(*made))) : std::nullopt;
    if (made && may_repeat) {
      tried->labels.insert(name);
      const std::size_t digest =
          std::hash<std::string>()(input_lines(view.whole, made->crafted.keys, key_encoding::text));
      made = tried->digests.insert(digest).second ? std::move(made) : std::nullopt;
    }
    return made;
  };
  return variant;
}

}  // namespace

run_result program_views::viewed_program::run(const script& operations, const run_request& request) {
  return whole_.run(for_whole_keys(view, operations), request);
}

program_views::program_views(const adversary& attacker, const accepted_keys& accepted)
    : widest_(attacker, {.schema = accepted.widest, .whole = accepted.widest}, false) {
  const key_schema& whole = accepted.usual;
  const bool has_fields = !whole.fields.empty();
  for (std::size_t index = 0; index < fields_of(whole).size(); ++index) {
    key_view view{.schema = fields_of(whole)[index], .whole = whole};
    if (has_fields) {
      view.label = fmt::format("field {}", index + 1);
      view.field = index;
      view.other_fields = std::get<string_keys>(attacker.random_keys(1)).at(0);
    }
    views_.emplace_back(attacker, view, true);
    for (const auto& [name, schema] : other_ranges(view.schema, fields_of(accepted.widest)[index])) {
      key_view ranged = view;
      ranged.label += (has_fields ? ", " : "") + name;
      ranged.schema = schema;
      views_.emplace_back(attacker, std::move(ranged), false);
    }
  }
  if (has_fields) {
    views_.emplace_back(attacker, key_view{.schema = whole, .whole = whole}, true);
  }
}

attack_entry program_views::across_views(attack_entry attack) {
  attack.for_subject->plan = [this, attack](adversary& /*whole*/) { return plan_for(attack); };
  return attack;
}

attack_entry program_views::on_widest_keys(attack_entry attack) {
  attack.for_subject->plan = [this, plan = attack.for_subject->plan](adversary& /*whole*/) {
    return plan(widest_.attacker);
  };
  return attack;
}

attack_plan program_views::plan_for(const attack_entry& attack) {
  const subject_test& test = *attack.for_subject;
  // A hash command is asked millions of times, so only about the usual range.
  const bool asks_for_hashes = !test.needs.is_met_by({.is_program = true, .reads_fields = true});
  const auto tried = std::make_shared<tried_keys>();
  attack_plan all;
  for (viewed_program& each : views_) {
    if (attacks_on({attack}, each.schema()).empty() || (asks_for_hashes && !each.is_usual) ||
        (each.view.field && test.scope == attack_scope::whole_key)) {
      continue;
    }
    attack_plan plan = test.plan(each.attacker);
    const bool widens_alphabet = !each.is_usual && each.schema().form == key_form::string;
    for (attack_variant& variant : plan.variants) {
      all.variants.push_back(for_whole_keys(each.view, std::move(variant), widens_alphabet, tried));
    }
    for (const auto remark :
         {&attack_plan::found_nothing, &attack_plan::caveat, &attack_plan::gave_up, &attack_plan::left_out}) {
      all.*remark = (plan.*remark).empty() ? all.*remark : plan.*remark;
    }
  }
  return all;
}

}  // namespace hashflood::detail::checking
