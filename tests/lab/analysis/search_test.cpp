#include <cstdlib>
#include <set>
#include <unordered_set>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <hashflood/craft.hpp>
#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/catalogue.hpp>
#include <hashflood/detail/uniform.hpp>

#include "analysis/crowded_slots.hpp"
#include "analysis/table_cost.hpp"
#include "lab/analysis/analyzed.hpp"
#include "lab/analysis/ordinary_files.hpp"

namespace hashflood::detail::analyzing {
namespace {

using testing::HasSubstr;

string_keys as_text(const key_list& keys) {
  string_keys texts;
  for (std::size_t index = 0; index < key_count(keys); ++index) {
    texts.push_back(spelt(keys, index, key_encoding::text));
  }
  return texts;
}

string_keys multiples_of(std::uint64_t step, std::size_t count, std::uint64_t first = 0) {
  string_keys keys;
  while (keys.size() < count) {
    keys.push_back(std::to_string(first + keys.size() * step));
  }
  return keys;
}

string_keys hidden_among(string_keys ordinary, const string_keys& crafted) {
  ordinary.insert(ordinary.end(), crafted.begin(), crafted.end());
  replay_source source(experiment_seed{1});
  shuffle(ordinary, source);
  return ordinary;
}

string_keys random_numbers(std::size_t count) { return test::ordinary_file(0, count); }
string_keys uuids(std::size_t count) { return test::ordinary_file(1, count); }

std::string flood_facts(const record& result) {
  std::string text = result.summary;
  for (const section& part : result.sections) {
    for (const fact& known : part.id == "flood" ? part.facts : std::vector<fact>()) {
      text += " " + known.value.exact() + ",";
    }
  }
  return text;
}

class OrdinaryFilesUnsanitized : public testing::TestWithParam<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(Quarters, OrdinaryFilesUnsanitized, testing::Range<std::size_t>(0, 4));

// HASHFLOOD_ORDINARY_FIRST moves the seeds, for a measurement on files that nobody has looked at.
TEST_P(OrdinaryFilesUnsanitized, AThousandRaiseNoAlarm) {
  const char* moved = std::getenv("HASHFLOOD_ORDINARY_FIRST");
  const std::size_t first = (moved != nullptr ? std::stoul(moved) : 0) + 250 * GetParam();
  for (std::size_t number = first; number < first + 250; ++number) {
    // Mostly 50 to 3,200 keys, and some files ten times as large. 29 and 31 are coprime to the number of
    // kinds.
    const auto count = static_cast<std::size_t>(50 * std::exp2(static_cast<double>(number % 31) / 5)) *
                       (number % 29 == 0 ? 10 : 1);
    const record result = analyzed(test::ordinary_file(number, count));
    EXPECT_EQ(worst_status(result), finding_status::passed) << "file " << number << ": " << result.summary;
  }
}

class HiddenFloodUnsanitized : public testing::TestWithParam<hash_entry> {};
INSTANTIATE_TEST_SUITE_P(Catalogue, HiddenFloodUnsanitized,
                         testing::ValuesIn(hash_catalogue().begin(), hash_catalogue().end()),
                         [](const auto& row) { return std::to_string(row.index); });

TEST_P(HiddenFloodUnsanitized, IsRecognisedAmongOrdinaryKeys) {
  const hash_entry& entry = GetParam();
  // Whole values where a construction gives them quickly, and else the bucket of a table that a program might
  // have.
  const auto craft = [&entry](std::optional<std::uint64_t> buckets) {
    return as_text(
        craft_keys(*make_hash(entry.name, {.buckets = buckets}), {.count = 1'000, .budget = 1 << 23}).keys);
  };
  string_keys crafted;
  try {
    crafted = craft(std::nullopt);
  } catch (const input_error&) {
    crafted = craft(entry.needs_buckets ? 10'007 : entry.kind == key_kind::integer ? 65'536 : 2'048);
  }
  const record result = analyzed(
      hidden_among(entry.kind == key_kind::integer ? random_numbers(50'000) : uuids(50'000), crafted));
  if (entry.name == "radix128") {
    // Its collisions are keys with one ending, which paths and addresses have too.
    EXPECT_EQ(result.verdict, "no flood");
    return;
  }
  ASSERT_EQ(result.verdict, "flood") << entry.name;
  EXPECT_THAT(flood_facts(result), HasSubstr(entry.needs_buckets ? "division" : std::string(entry.name)));
  EXPECT_NEAR(*result.find_section("flood").fact_value("colliding_keys").number(), 1'020, 20) << entry.name;
}

TEST(Search, CallsRoundNumbersACollapseAndNoAttack) {
  for (const std::size_t count : {1'000U, 20'000U}) {
    const record result = analyzed(multiples_of(1'024, count));
    EXPECT_EQ(result.verdict, "uneven");
    EXPECT_EQ(worst_status(result), finding_status::passed);
    EXPECT_THAT(result.summary, HasSubstr("times slower"));
  }
  EXPECT_EQ(analyzed(multiples_of(1'024, 1'000), {.table = "php-array"}).verdict, "flood");
  EXPECT_EQ(analyzed(multiples_of(65'536, 1'000)).verdict, "flood");
}

TEST(Search, TellsMultiplesFromIdsWithATimeInTheirHighBits) {
  string_keys some_multiples = hidden_among(multiples_of(65'536, 8'000), {});
  some_multiples.resize(1'000);
  EXPECT_EQ(analyzed(some_multiples).verdict, "flood");
  EXPECT_EQ(analyzed(multiples_of(1ULL << 32, 1'000, 1'700'000'000ULL << 32 | 1)).verdict, "uneven");
  EXPECT_EQ(analyzed(hidden_among(random_numbers(2'000), multiples_of(1 << 20, 60))).verdict, "uneven");
  EXPECT_EQ(analyzed(multiples_of(0x010101, 256)).verdict, "uneven");
}

TEST(Search, KnowsHowCPythonHashesUuidsAndLongNumbers) {
  string_keys of_uuids;
  string_keys numbers;
  for (std::uint64_t index = 1; index <= 100; ++index) {
    const uint128 multiple = uint128{index} * golden_ratio_64 / 100 * low_mask(61);
    std::string uuid = fmt::format("{:032x}", multiple);
    of_uuids.push_back(uuid.insert(20, "-").insert(16, "-").insert(12, "-").insert(8, "-"));
    numbers.push_back(to_decimal(multiple) + "0000000000");
  }
  for (const string_keys& crafted : {of_uuids, numbers}) {
    EXPECT_THAT(analyzed(hidden_among(uuids(500), crafted)).summary, HasSubstr("UUIDs): 100 of 600"));
  }
}

TEST(Search, ShortCodesThatShareAValueInFoursAreNoFlood) {
  string_keys codes;
  const std::string letters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  for (std::size_t code = 0; code < 5'000; ++code) {
    codes.push_back({letters[code / 36 / 36], letters[code / 36 % 36], letters[code % 36]});
  }
  const defense_entry& defense = find_named(defense_catalogue(), "seeded-hash", "defense");
  EXPECT_EQ(analyzed(codes, {.hash = "java-string", .defense = &defense}).verdict, "uneven");
}

TEST(Search, KnowsTheSizesOfRealTables) {
  const std::vector<std::pair<std::uint64_t, std::string>> steps{{20'753, "GCC's std::unordered_map"},
                                                                 {3'071, "Java's Hashtable"},
                                                                 {4'049, ".NET's Dictionary"},
                                                                 {4'093, "GLib"},
                                                                 {4'095, "Lua"},
                                                                 {65'537, "Java's HashMap"},
                                                                 {107'897, "division"}};
  for (const auto& [step, table] : steps) {
    EXPECT_THAT(flood_facts(analyzed(hidden_among(random_numbers(1'000), multiples_of(step, 1'500)))),
                HasSubstr(table));
  }
}

TEST(Search, ModelsTheGrowthOfThisStandardLibrary) {
#ifdef _LIBCPP_VERSION
  const std::string_view name = "libc++-unordered-map";
#else
  const std::string_view name = "std-unordered-map";
#endif
  const slot_rule& rule = find_named(table_models(), name, "table").rules.front();
  std::unordered_set<std::size_t> real;
  for (std::size_t key = 0; key < 400'000; ++key) {
    real.insert(key);
    ASSERT_EQ(size_for(rule, real.size(), 1), real.bucket_count());
  }
}

TEST(Search, FindsManySmallGroupsAndGroupsOfFallingSize) {
  string_keys groups;
  for (const std::string& key : as_text(craft_keys(*make_hash("java-string"), {.count = 64}).keys)) {
    for (int group = 0; group < 40; ++group) {
      groups.push_back(std::to_string(group) + key);
    }
  }
  EXPECT_THAT(analyzed(hidden_among(uuids(2'000), groups)).summary, HasSubstr("share 40 hash values"));
  string_keys falling;
  for (std::uint64_t count = 512; count >= 16; count /= 2) {
    falling = hidden_among(
        falling, as_text(craft_keys(*make_hash("murmur3-32"),
                                    {.count = count, .rules = {.prefix = std::to_string(1'000 + count)}})
                             .keys));
  }
  EXPECT_THAT(analyzed(falling).summary, HasSubstr("murmur3-32: 1,008 of"));
}

TEST(Search, FindsKeysAimedAtAdjacentSlots) {
  const auto hash = make_hash("splitmix64", {.buckets = 8'192});
  string_keys crafted;
  for (std::uint64_t bucket = 100; bucket < 600; ++bucket) {
    crafted = hidden_among(crafted, as_text(craft_keys(*hash, {.count = 2,
                                                               .attack = "bucket-search",
                                                               .bucket = bucket,
                                                               .seed = experiment_seed{bucket}})
                                                .keys));
  }
  const string_keys keys = hidden_among(random_numbers(3'000), crafted);
  EXPECT_THAT(analyzed(keys).summary, testing::AllOf(HasSubstr("splitmix64"), HasSubstr("linear probing")));
  EXPECT_EQ(analyzed(keys, {.table = "quadratic-probing"}).verdict, "no flood");
}

TEST(Search, ABucketHurtsOnlyTheTablesThatIgnoreTheRestOfTheHash) {
  const string_keys keys =
      as_text(craft_keys(*make_hash("siphash13", {.buckets = 512}), {.count = 300}).keys);
  EXPECT_EQ(analyzed(keys, {.table = "chained"}).verdict, "flood");
  for (const char* table : {"double-hashing", "cpython-dict", "guarded-map"}) {
    EXPECT_EQ(analyzed(keys, {.table = table}).verdict, "no flood") << table;
  }
  EXPECT_EQ(analyzed(multiples_of(101 * 100, 60),
                     {.hash = "division", .table = "double-hashing", .parameters = {.buckets = 101}})
                .verdict,
            "flood");
  EXPECT_EQ(analyzed(multiples_of(101, 60),
                     {.hash = "division", .table = "double-hashing", .parameters = {.buckets = 101}})
                .verdict,
            "no flood");
}

TEST(Search, HashesTextAsEachRuntimeStoresIt) {
  // As signed bytes, 0xFF is −1, so these two blocks are equal under h·33 + c. As unsigned bytes they are
  // not.
  string_keys keys{""};
  for (int block = 0; block < 6; ++block) {
    string_keys longer;
    for (const std::string& key : keys) {
      longer.insert(longer.end(), {key + "b\xFF", key + "a "});
    }
    keys = longer;
  }
  EXPECT_THAT(analyzed(keys).summary, HasSubstr("djb33 (signed bytes): 64 of 64"));
}

TEST(Search, CountsOneNumberOnceHoweverItIsSpelt) {
  string_keys keys = random_numbers(100);
  for (std::string zeros; zeros.size() < 30; zeros += '0') {
    keys.push_back(zeros + "7");
  }
  const record result = analyzed(keys, {.parameters = {.keys = key_kind::integer}});
  EXPECT_EQ(result.verdict, "no flood");
  EXPECT_EQ(result.sections[0].fact_value("integers"), cell(101));
}

TEST(Search, RanksTheHashesForOrdinaryKeys) {
  const record result = analyzed(test::ordinary_file(11, 2'000));
  const data_table& ranking = result.find_section("ranking").table("ranking");
  EXPECT_LT(ranking.at(0, "ratio").number(), 1.05);
  EXPECT_EQ(ranking.at(ranking.rows.size() - 1, "hash"), cell("radix128"));
  EXPECT_THAT(result.find_section("tried").fact_value("hashes").exact(), HasSubstr("java-string"));
}

TEST(Search, EveryNameInItsTablesIsAHashThatItTries) {
  key_dump dump = dump_of(
      key_lines(hidden_among(random_numbers(20), {"\xC3\xA9", uuids(1).front()}), key_encoding::text));
  std::set<std::string> names{"seeded-hash"};
  const std::vector<suspect_hash> suspects = suspects_for(dump_keys(dump), {}, std::nullopt);
  for (const suspect_hash& suspect : suspects) {
    names.insert(suspect.name);
  }
  double tests = 0;
  for (const table_model& table : table_models()) {
    for (const std::string_view hash : table.hashes) {
      EXPECT_TRUE(names.contains(std::string(hash))) << hash;
    }
    tests += 12.0 * static_cast<double>(table.rules.size() *
                                        (table.is_always_tried ? suspects.size() : table.hashes.size()));
  }
  EXPECT_LT(tests, most_tests);
}

TEST(TableCost, OfLinearProbingIsThatOfARealTable) {
  replay_source source(experiment_seed{1});
  const slot_rule rule{slot_choice::remainder};
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<std::uint64_t> values(90);
    std::vector<bool> taken(101);
    double probes = 0;
    for (std::uint64_t& value : values) {
      value = source.next();
      std::uint64_t slot = value % 101;
      for (++probes; taken[slot]; ++probes) {
        slot = (slot + 1) % 101;
      }
      taken[slot] = true;
    }
    ASSERT_NEAR(cost_in(values, {&rule, 101}, crowding::nearby_slots).per_hit, probes / 90, 1e-9);
  }
}

}  // namespace
}  // namespace hashflood::detail::analyzing
