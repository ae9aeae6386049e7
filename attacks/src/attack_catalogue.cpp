#include <algorithm>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/word_hashes.hpp>

#include "attack_rows.hpp"
#include "attacks.hpp"
#include "strings/word_chain.hpp"

namespace hashflood::detail {
namespace {

constexpr key_kind integer = key_kind::integer;
constexpr key_kind string = key_kind::string;
constexpr std::nullopt_t any_kind = std::nullopt;

constexpr std::string_view hash_every_class =
    "Send every class of key through one keyed hash, such as hashflood::seeded_hash.";
constexpr std::string_view seed_each_table =
    "Give each table a seed of its own. Reserving room before a copy cures only this symptom.";

template <class... Forms>
bool has_form(const fixed_hash& hash) {
  const hash_structure structure = structure_of(hash);
  return (std::holds_alternative<Forms>(structure) || ...);
}

bool is_plain_residue(const fixed_hash& hash) {
  return has_form<residue_form>(hash) && !form_of<residue_form>(hash).period;
}

bool is_odd_word_polynomial(const fixed_hash& hash) {
  const hash_structure structure = structure_of(hash);
  const auto* form = std::get_if<polynomial_form>(&structure);
  return form != nullptr && form->multiplier % 2 == 1 && is_power_of_two(form->modulus);
}

bool has_small_reversible_state(const fixed_hash& hash) {
  const std::optional<chain_shape> shape = chain_shape_of(structure_of(hash));
  return shape && shape->reversible && shape->state_bits <= 40;
}

/// A walk on fewer states ends in a cycle before it is of use.
bool has_wide_state(const fixed_hash& hash) {
  const std::optional<chain_shape> shape = chain_shape_of(structure_of(hash));
  return shape && shape->state_bits >= 16;
}

key_source prepare_kernel(const fixed_hash& hash, const craft_request& request) {
  return hash.kind() == key_kind::integer ? prepare_integer_kernel(hash, request)
                                          : prepare_crc_kernel(hash, request);
}

bool is_number(const key_schema& schema) { return schema.kind() == key_kind::integer; }
bool is_float(const key_schema& schema) { return schema.form == key_form::floating_point; }
bool may_hold_fields(const key_schema& schema) { return !is_float(schema); }
bool is_not_a_number(const key_schema& schema) { return !is_number(schema); }
bool has_fields(const key_schema& schema) { return !schema.fields.empty(); }
bool has_five_fields(const key_schema& schema) { return schema.fields.size() >= 5; }

bool may_hold_two_words(const key_schema& schema) {
  const auto is_word = [](const key_schema& field) { return field.is_integer() && field.bits >= 64; };
  return schema.form == key_form::string || schema.bits == 128 ||
         std::any_of(schema.fields.begin(), schema.fields.end(), is_word);
}

std::vector<attack_entry> all_attacks() {
  using namespace checking;
  using known = hash_construction;
  using test = subject_test;
  using enum prediction;
  using enum attack_scope;
  return {
      experiment("collide", "keys that share one bucket, by the cheapest attack on the hash"),
      {"ordinary-keys",
       "random keys, against fewer of them",
       any_kind,
       {},
       test{.plan = plan_ordinary_keys,
            .cause = "there is no hashing, or the table never grows: every operation scans many keys",
            .scope = both,
            .remedy = "Use a hash table that grows with its keys, or a balanced tree.",
            .replays_from_keys = false}},

      {"strides",
       "multiples of powers of two",
       integer,
       {},
       test{from_recipes(stride_recipes),
            "some bits of a number never reach the slot, as under an identity hash", survives_addition}},
      {"equal-halves",
       "numbers whose halves are equal, or have one sum",
       integer,
       {},
       test{from_recipes(fold_recipes),
            "the hash folds a number's halves together before it mixes anything in",
            survives_addition_or_xor}},
      {"multiples", "every key of one residue; a check tries the common moduli", integer,
       known{has_form<residue_form>, prepare_multiples},
       test{from_recipes(multiple_recipes),
            "the hash or the slot is a remainder by a modulus that is no secret", survives_addition}},
      {"any-multiplier", "r + i * m, which collide even when a is secret", integer,
       known{is_plain_residue, prepare_any_multiplier}},
      {"interval", "the keys whose product falls in one bucket's interval", integer,
       known{has_form<fraction_form>, prepare_interval}},
      {"folded-interval", "small keys, whose product's low word decides the bucket", integer,
       known{has_form<folded_product_form>, prepare_folded_interval}},
      {"invert-mixer", "one bucket's values, run backwards through the mixer", integer,
       known{has_form<mixer>, prepare_mixer_inverse}},
      {"mixer-preimages",
       "preimages through each published mixer",
       integer,
       {},
       test{from_recipes(mixer_recipes),
            "the hash is a published mixer with no seed, which can be run backwards", needs_its_keys}},
      {"gf2-kernel", "the kernel of a map that is linear over GF(2)", any_kind,
       known{has_form<binary_linear_form, crc_form>, prepare_kernel}},
      {"crc-kernels",
       "multiples of the generator of each published CRC",
       integer,
       {},
       test{from_recipes(crc_recipes), is_a_crc, survives_xor}},

      {"skipped-bytes",
       "keys of 7 to 1,203 bytes that differ in one place",
       string,
       {},
       test{from_recipes(window_recipes), "some bytes of a key of this length never reach the slot",
            survives_other_letters}},
      {"numeric-strings",
       "strides, spelt out",
       string,
       {},
       test{.plan = from_recipes(numeric_string_recipes),
            .cause = "a string that spells a number is hashed as that number",
            .predicts = needs_its_keys,
            .remedy = hash_every_class}},
      {"padding",
       "leading or trailing NULs, spaces and zeros",
       string,
       {},
       test{.plan = from_recipes(padding_recipes),
            .cause = "padding has no effect on the hash, though it makes keys unequal",
            .remedy = "Hash every byte and the length, as hashflood::seeded_hash and SipHash do."}},
      {"rearranged-keys",
       "anagrams, doubled words and letter case",
       string,
       {},
       test{from_recipes(rearrangement_recipes),
            "the order or the case of bytes has little or no effect on the slot, or equal words cancel"}},
      {"equivalent-blocks", "blocks of equal polynomial value, such as Ez and FY", string,
       known{has_form<polynomial_form>, prepare_equivalent_blocks}},
      blocks("blocks-31", {31}),
      blocks("blocks-33", {33}),
      blocks("blocks-37", {37}),
      blocks("blocks-131", {131}),
      blocks("blocks-65599", {65599}),
      blocks("blocks-9", {9}),
      blocks("blocks-16", {16}),
      blocks("blocks-common", {5, 17, 101, 257, 1000003}, 32),
      thue_morse("thue-morse-32", 32),
      thue_morse("thue-morse-64", 64),
      crc_row("crc32-kernel", "CRC-32", crc32_generator),
      crc_row("crc32c-kernel", "CRC-32C", crc32c_generator),
      {"differential", "differences that cancel whatever the seed", string,
       known{has_form<block_form>, prepare_differential}},
      differential("murmur2-32-differential", "MurmurHash2", block_function::murmur2_32),
      differential("murmur2-64-differential", "MurmurHash64A", block_function::murmur2_64),
      differential("murmur3-32-differential", "MurmurHash3", block_function::murmur3_32),
      differential("xxh32-differential", "XXH32", block_function::xxh32),
      {"utf8-differentials",
       "the differentials of the Murmur hashes, in valid UTF-8",
       string,
       {},
       test{.plan = from_recipes(utf8_differential_recipes),
            .cause = "the hash has collisions under every seed",
            .predicts = needs_its_keys,
            .is_costly = true}},
      {"zero-product", "keys that hold a constant of the hash; a check reads candidates from the code",
       any_kind, known{has_form<zero_product_form>, prepare_zero_product},
       test{.plan = plan_zero_products,
            .cause = "a key that holds a public constant makes a product in the hash zero, which erases "
                     "other words and the seed",
            .scope = both,
            .remedy = "Use a hash with a proved collision bound, such as hashflood::seeded_hash, or SipHash.",
            .suits = may_hold_two_words,
            .is_costly = true}},
      {"invert-block", "any words, then the one word that restores the state", string,
       known{has_form<block_form>, prepare_block_inverse}},
      {"meet-in-the-middle", "heads hashed forwards meet tails hashed backwards", string,
       known{has_small_reversible_state, prepare_meet_in_the_middle}},
      {"xor-lattice", "a short lattice vector, spelt with FNV's XORs", string,
       known{has_form<fnv_form>, prepare_xor_lattice}},
      {"thue-morse", "blocks that collide under every odd multiplier", string,
       known{is_odd_word_polynomial, prepare_thue_morse}},
      {"birthday", "chained birthday collisions, each by a rho search", string,
       known{has_wide_state, prepare_birthday}},
      {"known-hashes",
       "colliding keys for each hash in the catalogue",
       any_kind,
       {},
       test{plan_known_hashes,
            "the hash is a well-known one with no seed, or with one that does not stop these keys",
            needs_its_keys}},
      {"other-crc-kernels",
       "the kernels of seven more published CRCs",
       string,
       {},
       test{from_recipes(crc_recipes), is_a_crc, survives_xor}},

      {"wide-crc-kernels",
       "the kernels of CRC-32 and CRC-32C, for text that is stored as UTF-16 or UTF-32",
       string,
       {},
       test{from_recipes(wide_crc_recipes), is_a_crc, survives_xor, in_process}},
      {"utf16-differentials",
       "the published differentials, for text that is stored as UTF-16",
       string,
       {},
       test{from_recipes(utf16_differential_recipes), "the hash has collisions under every seed",
            needs_its_keys, in_process}},
      {"fnv-starts",
       "whole collisions of FNV-1 and FNV-1a, from any start value",
       string,
       {},
       test{plan_fnv_starts, "the hash is FNV, whose start value does little to stop collisions",
            needs_its_keys, in_process}},

      across_fields("equal-fields", "keys in which two fields are equal", from_recipes(equal_field_recipes),
                    "equal fields cancel in the hash", is_not_a_number),
      across_fields("swapped-fields", "the same fields in every order", from_recipes(swapped_field_recipes),
                    "the hash ignores the order of the fields", has_five_fields),
      across_fields("cancelling-fields",
                    "keys in which one field cancels another, under each of many combiners",
                    plan_cancelling_fields,
                    "a public function combines the fields, so one can cancel another", may_hold_fields),
      across_fields("moved-boundaries", "one string, cut into two fields in each place",
                    from_recipes(moved_boundary_recipes), "the hash joins strings without their lengths",
                    is_not_a_number),

      {"repeated-key",
       "one key, inserted again and again",
       any_kind,
       {},
       test{
           .plan = plan_repeated_key,
           .cause = "the table keeps each copy of a key, and passes over all of them to insert one more",
           .needs = in_process,
           .scope = whole_key,
           .remedy = "Keep equal keys in one entry, with a count or a list of values. No hash can part them.",
           .replays_from_keys = false}},
      {"nan",
       "NaN, inserted again and again",
       integer,
       {},
       test{.plan = plan_nan,
            .cause = "NaN equals no key, so each one is stored anew, and all have one hash value",
            .needs = in_process,
            .remedy = "Refuse NaN, compare keys by their bits, or use hashflood::guarded_map. No hash can "
                      "part them.",
            .replays_from_keys = false,
            .suits = is_float}},

      experiment("primary-clustering",
                 "keys with distinct, adjacent hashes form one cluster, which ordinary misses walk"),
      experiment("secondary-clustering", "keys with one home follow one probe path, however it jumps"),
      experiment("both-functions", "keys that agree in both functions of double hashing"),
      experiment("flatten",
                 "a skip list whose heights are predictable gets its smallest keys for its tallest nodes"),
      {.name = "iteration-order",
       .summary = "one table is copied in its own order into a growing table with the same hash",
       .for_subject = test{plan_iteration_order,
                           "two tables share one hash, so the order of one piles keys up in the other", none,
                           iteration, whole_key, seed_each_table, false},
       .has_experiment = true,
       .aliases = {"iteration-copy"}},
      {"merge",
       "one full table is inserted in its own order into another with the same hash",
       any_kind,
       {},
       test{plan_merge, "two tables share one hash, so the order of one piles keys up in the other", none,
            iteration, whole_key, seed_each_table, false}},
      {"drain",
       "erase(begin()) until the table is empty; only on request",
       any_kind,
       {},
       test{.plan = plan_drain,
            .cause = "begin() scans the table from its first slot",
            .needs = draining,
            .scope = whole_key,
            .remedy = "Go on from the iterator that erase returns, or keep track of the first slot in use.",
            .replays_from_keys = false,
            .only_on_request = true}},
      {.name = "deletion-markers",
       .summary = "ordinary keys, inserted and erased in turn, leave a marker in every slot",
       .for_subject =
           test{plan_deletion_markers,
                "erased keys leave markers that are never cleared, so misses scan the table", none, erasing,
                whole_key,
                "Count markers in the load and rehash when it is high, or shift keys back on erase.", false},
       .has_experiment = true},
      {"key-classes",
       "random keys of each class: decimal, short, long, small, negative, whole",
       any_kind,
       {},
       test{plan_key_classes, "this class of keys bypasses the hash, or most of each key does", none,
            in_process, each_field, hash_every_class, false}},
      {"bucket-multiples",
       "multiples of the table's live bucket count",
       any_kind,
       {},
       test{.plan = plan_bucket_multiples,
            .cause = "the hash is the identity, so the bucket is the key's remainder by the bucket count",
            .predicts = survives_addition,
            .needs = bucket_count,
            .suits = is_number}},
      {"learned-multiples",
       "multiples of the size of a large table, which the costs of misses give away",
       integer,
       {},
       test{plan_learned_multiples,
            "the hash is the identity, so the bucket is the key's remainder by the bucket count",
            survives_addition, lookups}},
      {"hash-structure",
       "keys for the structure that the hash values show",
       any_kind,
       {},
       test{plan_hash_structure, "the hash has no seed, or a structure that no seed hides", none,
            hash_values}},
      {.name = "learned-collisions",
       .summary = "the keys that cost most to miss in the adversary's own copy of the table",
       .for_subject =
           test{plan_learned_collisions,
                "there is no seed, or it is the same in every process, or it is applied only after hashing",
                none, lookups, both},
       .aliases = {"forced-growth"}},
      {.name = "probe-path",
       .summary = "keys with distinct hashes fill the path of one absent key, which is then missed",
       .for_subject =
           test{plan_probe_path,
                "probe paths are the same in every process, so distinct hashes can fill one of them",
                none,
                lookups,
                both,
                {},
                false},
       .has_experiment = true},
      {"weak-pairs",
       "pairs that differ in one to three bits, under many seeds",
       any_kind,
       {},
       test{plan_weak_pairs,
            "the hash mixes too little: some pairs of keys collide under a large share of its seeds", none,
            lookups, each_field,
            "Use a family with a proved collision bound, such as hashflood::seeded_hash, or SipHash.",
            false}},
      across_fields("solved-field", "keys in which one field is chosen to give them all one hash value",
                    plan_solved_field, "the hash has no seed, and mixes too little after its last field",
                    has_fields, hash_command),
      {"bucket-search", "try keys until enough share a bucket; beats any fixed hash", any_kind,
       known{[](const fixed_hash&) { return true; }, prepare_bucket_search},
       test{plan_bucket_search, "the hash has no seed, or the same one in every process", none,
            hash_command}},
      {"clock-seed",
       "keys from a hash command that starts in the same second as the program",
       any_kind,
       {},
       test{plan_clock_seed, "the seed is the time in seconds", none, hash_command, each_field,
            "Take the seed from a CSPRNG, as hashflood::seeded_hash does.", false}},
  };
}

}  // namespace

std::span<const attack_entry> attack_catalogue() {
  static const std::vector<attack_entry> rows = all_attacks();
  return rows;
}

bool attack_entry::is_called(std::string_view wanted) const {
  return name == wanted || std::find(aliases.begin(), aliases.end(), wanted) != aliases.end();
}

bool serves(const attack_entry& attack, attack_use use) {
  return use == attack_use::check ? attack.for_subject.has_value()
                                  : attack.for_hash || (use == attack_use::run && attack.has_experiment);
}

std::vector<attack_entry> attacks_for(attack_use use) {
  std::vector<attack_entry> rows;
  std::copy_if(attack_catalogue().begin(), attack_catalogue().end(), std::back_inserter(rows),
               [use](const attack_entry& attack) { return serves(attack, use); });
  return rows;
}

std::vector<std::string> names_and_aliases(std::span<const attack_entry> attacks) {
  std::vector<std::string> names;
  for (const attack_entry& attack : attacks) {
    names.emplace_back(attack.name);
    names.insert(names.end(), attack.aliases.begin(), attack.aliases.end());
  }
  return names;
}

const attack_entry& find_attack(std::span<const attack_entry> attacks, std::string_view name) {
  const auto found = std::find_if(attacks.begin(), attacks.end(),
                                  [name](const attack_entry& attack) { return attack.is_called(name); });
  return found != attacks.end() ? *found : find_named(attacks, name, "attack");
}

}  // namespace hashflood::detail
