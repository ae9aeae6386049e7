// Libraries as Debian ships them, with nothing rebuilt.
#include <hashflood/seeded_hash.hpp>

#include "checks/meters_at_hand.hpp"
#include "expectations.hpp"
#include "uncounted/uncounted_table.hpp"

#if HASHFLOOD_HAVE_ABSEIL
#include <absl/container/flat_hash_set.h>
#endif
#if HASHFLOOD_HAVE_WYHASH
#include <wyhash.h>
#endif
#if HASHFLOOD_HAVE_GLIB
#include <glib.h>
#endif
#if HASHFLOOD_HAVE_JSON_C
#include <json-c/json.h>
#endif
#if HASHFLOOD_HAVE_RAPIDJSON
#include <rapidjson/document.h>
#endif
#if HASHFLOOD_HAVE_SPARSEHASH
#include <sparsehash/dense_hash_map>
#endif
#if HASHFLOOD_HAVE_QT
#include <QtCore/QHash>
#include <QtCore/QString>
#endif

namespace hashflood::test {
namespace {

using testing::HasSubstr;

TEST(LibrariesUnsanitized, AbseilsStringSet) {
#if HASHFLOOD_HAVE_ABSEIL && ABSL_LTS_RELEASE_VERSION == 20220623
  EXPECT_TRUE(
      floods_because(check_flooding<absl::flat_hash_set<text>>(usual()), "makes a product in the hash zero"));
#else
  GTEST_SKIP() << "Abseil 20220623 is not installed";
#endif
}

TEST(LibrariesUnsanitized, WyhashWithARandomSeed) {
#if HASHFLOOD_HAVE_WYHASH
  const auto hash =
      seeded<text>([](const text& key, u64 seed) { return wyhash(key.data(), key.size(), seed, _wyp); });
  EXPECT_TRUE(floods_because(opaque<text_chains>(hash)(usual()), "makes a product in the hash zero"));
#else
  GTEST_SKIP() << "wyhash is not installed";
#endif
}

TEST(LibrariesUnsanitized, QtsHashOfStrings) {
#if HASHFLOOD_HAVE_QT
  // Qt 5 takes CRC-32C where the processor has it, and else a polynomial.
  const check_report report = check_flooding<QHash<QString, int>>(
      usual(), key_builder{[](std::string_view key) {
        return QString::fromUtf8(key.data(), static_cast<int>(key.size()));
      }});
  EXPECT_EQ(report.result, outcome::floods) << report;
  EXPECT_THAT(report.cause, testing::AnyOf(HasSubstr("a CRC"), HasSubstr("multiplier 31")));
#else
  GTEST_SKIP() << "Qt 5 is not installed";
#endif
}

TEST(LibrariesUnsanitized, ADenseHashMapWithNoDeletedKey) {
#if HASHFLOOD_HAVE_SPARSEHASH
  const auto make = [] {
    google::dense_hash_map<u64, int, seeded_hash<u64>> map;
    map.set_empty_key(0);
    return map;
  };
  check_options options = usual();
  options.never_erases = true;
  EXPECT_TRUE(rests_on(check_flooding(make, options), pass_basis::seed_per_instance));
#else
  GTEST_SKIP() << "sparsehash is not installed";
#endif
}

class UncountedUnsanitized : public testing::Test {
 protected:
  void SetUp() override {
    if (!can_count_instructions()) {
      GTEST_SKIP() << "valgrind is not installed";
    }
  }
};

testing::AssertionResult counts_instructions(const check_report& report) {
  return testing::AssertionResult(report.text.find("meter:    instructions") != std::string::npos)
         << report.text;
}

TEST_F(UncountedUnsanitized, ASeedFromAnAddressIsNoConstant) {
  const uncounted_hash hash = [](u64 key) {
    return keyed_number(key, reinterpret_cast<std::uintptr_t>(&process_seed));
  };
  const check_report report = check_flooding<u64>([&] { return uncounted_new(hash); }, uncounted_insert,
                                                  uncounted_contains, only({"learned-collisions"}));
  EXPECT_TRUE(rests_on(report, pass_basis::seed_per_process));
  EXPECT_TRUE(counts_instructions(report));
}

TEST_F(UncountedUnsanitized, AFunctionThatDoesNothingIsNoPass) {
  EXPECT_THAT(check_flooding<text>([](const std::vector<text>&) {}, only({"blocks-31"})).text,
              HasSubstr("no work for each key"));
}

#if HASHFLOOD_HAVE_GLIB
u64 equality_calls = 0;

template <class... Settings>
check_report check_glib(GHashFunc hash, const Settings&... settings) {
  const GEqualFunc equal = [](gconstpointer left, gconstpointer right) -> gboolean {
    return ++equality_calls, left == right;
  };
  const auto pointer = [](u64 key) { return std::bit_cast<gpointer>(key); };
  return check_flooding<u64>(
      [=] {
        return std::unique_ptr<GHashTable, void (*)(GHashTable*)>(g_hash_table_new(hash, equal),
                                                                  g_hash_table_unref);
      },
      [=](auto& table, u64 key) { g_hash_table_add(table.get(), pointer(key)); },
      [=](auto& table, u64 key) { return g_hash_table_contains(table.get(), pointer(key)) != 0; },
      [=](auto& table, u64 key) { g_hash_table_remove(table.get(), pointer(key)); }, settings...);
}
#endif

TEST_F(UncountedUnsanitized, GlibFloodsThoughACounterSeesOnlyItsCallbacks) {
#if HASHFLOOD_HAVE_GLIB
  const check_report report = check_glib(g_direct_hash, key_rules{.key_bits = 32},
                                         work_counter{[] { return equality_calls; }}, usual());
  EXPECT_EQ(report.result, outcome::floods) << report;
  EXPECT_TRUE(counts_instructions(report));
#else
  GTEST_SKIP() << "GLib is not installed";
#endif
}

TEST_F(UncountedUnsanitized, GlibWithASecretHashPasses) {
#if HASHFLOOD_HAVE_GLIB
  const check_report report = check_glib(
      [](gconstpointer key) {
        return static_cast<guint>(keyed_number(std::bit_cast<u64>(key), process_seed));
      },
      usual());
  EXPECT_TRUE(rests_on(report, pass_basis::seed_per_process));
  EXPECT_TRUE(counts_instructions(report));
#else
  GTEST_SKIP() << "GLib is not installed";
#endif
}

/// The test's own loop, which the meter of basic blocks sees.
[[maybe_unused]] text json_object(const std::vector<text>& keys) {
  text json = "{\"\":0";
  for (const text& key : keys) {
    json += ",\"";
    for (const char byte : key) {
      json.append(byte == '"' || byte == '\\' ? 1 : 0, '\\') += byte;
    }
    json += "\":0";
  }
  return json + "}";
}

TEST_F(UncountedUnsanitized, JsonCWithItsPerlLikeHash) {
#if HASHFLOOD_HAVE_JSON_C
  json_global_set_string_hash(JSON_C_STR_HASH_PERLLIKE);
  const check_report report = check_flooding<text>(
      [](const std::vector<text>& keys) { json_object_put(json_tokener_parse(json_object(keys).c_str())); },
      key_rules{}, usual());
  EXPECT_EQ(report.result, outcome::floods);
  EXPECT_THAT(report.text, testing::AnyOf(HasSubstr("multiplier 33"), HasSubstr("known-hashes (djb33)")));
  EXPECT_TRUE(counts_instructions(report));
#else
  GTEST_SKIP() << "json-c is not installed";
#endif
}

TEST_F(UncountedUnsanitized, RapidJsonCostsTheSameForAllKeys) {
#if HASHFLOOD_HAVE_RAPIDJSON
  const check_report report = check_flooding<text>(
      [](const std::vector<text>& keys) {
        return !rapidjson::Document().Parse(json_object(keys).c_str()).HasParseError();
      },
      key_rules{.max_length = 64}, usual());
  EXPECT_EQ(report.result, outcome::resists) << report;
#else
  GTEST_SKIP() << "RapidJSON is not installed, or this compiler refuses it";
#endif
}

}  // namespace
}  // namespace hashflood::test
