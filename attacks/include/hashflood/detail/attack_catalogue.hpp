#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/craft.hpp>
#include <hashflood/detail/check/attack_plan.hpp>
#include <hashflood/error.hpp>

// The one list of attacks. `list`, `generate`, `run`, `check` and the manual all read it.
namespace hashflood::detail {

/// Replaces `batch` with the next `count` keys of an attack.
using key_source = std::function<void(std::size_t count, key_list& batch)>;

/// This attack cannot meet the request, though another may.
class attack_obstacle : public input_error {
 public:
  using input_error::input_error;
};

/// How an attack crafts keys for a hash that is known.
struct hash_construction {
  /// Whether the hash has the form that the attack needs.
  bool (*applies)(const fixed_hash& hash);
  /// Does all that can fail. The source then yields `request.count` keys while `hash` lives.
  key_source (*prepare)(const fixed_hash& hash, const craft_request& request);
};

struct subject_need {
  std::string_view description;
  bool (*is_met_by)(const checking::subject_abilities& can);
};

/// Where a key has several fields, an attack runs on each field alone, on the whole key, or both.
enum class attack_scope : std::uint8_t { each_field, whole_key, both };

/// A cause predicts what becomes of a flood when all its keys are changed alike. A report names the cause
/// only if the prediction holds.
enum class prediction : std::uint8_t {
  none,  ///< The attack's control, or its study of the subject, is already the experiment.
  survives_addition,
  survives_addition_or_xor,
  survives_xor,
  survives_other_letters,
  needs_its_letters,  ///< It ends when letters are replaced by others.
  needs_its_keys,     ///< It ends under that change, and under XOR.
};

/// How an attack tests a subject whose hash is unknown.
struct subject_test {
  std::function<checking::attack_planner> plan;
  std::string cause;  ///< The fault that a failure shows, as a clause.
  prediction predicts = prediction::none;
  subject_need needs{"nothing", [](const checking::subject_abilities&) { return true; }};
  attack_scope scope = attack_scope::each_field;
  /// Empty where the hash is at fault: the remedy then depends on whether the subject has a secret.
  std::string_view remedy{};
  /// False where the saved keys alone do not repeat the attack.
  bool replays_from_keys = true;
  /// Set where the keys share their whole hash value under every seed.
  blind_construction collides_under_every_seed{};
  /// Whether the attack makes sense for such keys, beyond their kind.
  bool (*suits)(const key_schema& schema) = [](const key_schema&) { return true; };
  bool only_on_request = false;
  /// It takes many runs of a program, or longer keys than most, so a program gets it after the others.
  bool is_costly = false;
};

struct attack_entry {
  std::string_view name;
  std::string summary;
  std::optional<key_kind> kind{};  ///< Unset: both kinds.
  std::optional<hash_construction> for_hash{};
  std::optional<subject_test> for_subject{};
  bool has_experiment = false;  ///< `run` shows it on a textbook table.
  std::vector<std::string_view> aliases{};

  bool is_called(std::string_view wanted) const;
};

enum class attack_use { generate, run, check };

/// `generate` and `check` try them in this order: the cheapest, and the most specific cause, first.
std::span<const attack_entry> attack_catalogue();

bool serves(const attack_entry& attack, attack_use use);
std::vector<attack_entry> attacks_for(attack_use use);

std::vector<std::string> names_and_aliases(std::span<const attack_entry> attacks);

/// By name or alias. Otherwise throws `input_error` with the valid names.
const attack_entry& find_attack(std::span<const attack_entry> attacks, std::string_view name);

}  // namespace hashflood::detail
