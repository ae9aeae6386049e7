// Keys with several fields, and keys of any other type.
#include <array>
#include <cstring>
#include <map>
#include <numeric>
#include <tuple>
#include <unordered_set>

#include <hashflood/defenses.hpp>

#include "checks/meters_at_hand.hpp"
#include "expectations.hpp"

namespace hashflood::test {
namespace {

using testing::HasSubstr;

using number_pair = std::pair<u32, u32>;
using text_pair = std::pair<text, text>;

/// A public function of the key, and then a secret hash.
template <class Key, class Combine>
hasher_maker<Key> combined(Combine combine) {
  return seeded<Key>([combine](const Key& key, u64 seed) { return keyed_number(combine(key), seed); });
}

u64 shift_add_xor(u64 a, u64 b) {
  u64 state = 0;
  for (const u64 value : {a, b}) {
    state ^= value + 0x9E3779B9 + (state << 6) + (state >> 2);
  }
  return state;
}

check_report check_pairs(hasher_maker<number_pair> hash) {
  return exposed<chained_table<number_pair>>(std::move(hash))(usual());
}
check_report check_texts(hasher_maker<text_pair> hash, const check_options& options = usual()) {
  return exposed<chained_table<text_pair>>(std::move(hash))(options);
}

TEST(Fields, OneFieldCancelsAnother) {
  EXPECT_TRUE(floods_because(check_pairs(combined<number_pair>(
                                 [](number_pair key) { return shift_add_xor(key.first, key.second); })),
                             "one can cancel another"));
  const check_report report =
      check_pairs(combined<number_pair>([](number_pair key) { return key.first + u64{613} * key.second; }));
  EXPECT_THAT(report.text, HasSubstr("613 * a + b"));
  EXPECT_THAT(report.remedy, HasSubstr("each field"));
}

TEST(Fields, ASeedInFrontOfAPolynomialIsNotToldToDrawOne) {
  const check_report report = check_pairs(seeded<number_pair>(
      [](number_pair key, u64 seed) { return (seed * 31 + key.first) * 31 + key.second; }));
  EXPECT_EQ(report.result, outcome::floods);
  EXPECT_THAT(report.remedy, HasSubstr("has a seed"));
}

TEST(Fields, AnIgnoredFieldIsNamed) {
  EXPECT_TRUE(floods_because(check_pairs(combined<number_pair>([](number_pair key) { return key.first; })),
                             "field 2 has little or no effect"));
}

TEST(Fields, EqualFieldsCancelEvenUnderASecretHash) {
  EXPECT_TRUE(floods_because(check_pairs(seeded<number_pair>([](number_pair key, u64 seed) {
                               return keyed_number(key.first, seed) ^ keyed_number(key.second, seed);
                             })),
                             "equal fields cancel"));
}

TEST(Fields, SoundPairsPass) {
  EXPECT_TRUE(rests_on(check_pairs(sound<number_pair>), pass_basis::seed_per_instance));
}

TEST(Fields, EachAttackRunsOnEachFieldAndItsKeysReplay) {
  const auto weak_second = seeded<text_pair>([](const text_pair& key, u64 seed) {
    return keyed_number(polynomial(key.second, 33, 0), keyed(key.first, seed));
  });
  const check_report report = check_texts(weak_second, only({"blocks-33"}));
  EXPECT_TRUE(floods_because(report, "multiplier 33"));
  EXPECT_THAT(report.text, HasSubstr("blocks-33 (field 2)"));
  const scoped_variable replay("HASHFLOOD_REPLAY", report.key_file);
  EXPECT_EQ(check_texts(weak_second).attack, "replay");
  EXPECT_TRUE(check_texts(sound<text_pair>));
}

TEST(FieldsUnsanitized, JoinedStringsLoseTheirBoundary) {
  EXPECT_TRUE(floods_because(check_texts(seeded<text_pair>([](const text_pair& key, u64 seed) {
                               return keyed(key.first + key.second, seed);
                             })),
                             "without their lengths"));
  EXPECT_TRUE(check_texts(sound<text_pair>, only({"moved-boundaries", "equal-fields"})));
}

TEST(FieldsUnsanitized, AreFoundWhenPackedIntoAnInteger) {
  EXPECT_TRUE(floods_because(opaque<number_chains>(combined<u64>([](u64 key) {
                               return shift_add_xor(key >> 32, key & 0xFFFFFFFF);
                             }))(usual()),
                             "one can cancel another"));
}

TEST(FieldsUnsanitized, AreFoundWhenPackedIntoAString) {
  const auto around_colon = [](u64 (*hash)(const text&, const text&, u64)) {
    return opaque<text_chains>(seeded<text>([hash](const text& key, u64 seed) {
             const std::size_t colon = key.find(':');
             return colon == text::npos ? keyed(key, seed)
                                        : hash(key.substr(0, colon), key.substr(colon + 1), seed);
           }))(only({"equal-fields", "cancelling-fields", "moved-boundaries"}))
        .attack;
  };
  EXPECT_EQ(around_colon([](const text& a, const text& b, u64 seed) { return keyed(a + b, seed); }),
            "moved-boundaries");
  EXPECT_EQ(
      around_colon([](const text& a, const text& b, u64 seed) { return keyed(a, seed) ^ keyed(b, seed); }),
      "equal-fields");
  EXPECT_EQ(around_colon([](const text& a, const text& b, u64 seed) {
              return is_decimal(a + b, 30) ? keyed_number(31 * decimal_value(a) + decimal_value(b), seed)
                                           : keyed(a, keyed(b, seed));
            }),
            "cancelling-fields");
  EXPECT_EQ(around_colon([](const text& a, const text& b, u64 seed) { return keyed(a, keyed(b, seed)); }),
            "");
}

TEST(FieldsUnsanitized, ASumOfManyFieldsIgnoresTheirOrder) {
  using row = std::array<u32, 7>;
  const auto sum = [] {
    return [hash = sip_hash<u32>()](const row& key) {
      return std::accumulate(key.begin(), key.end(), u64{0},
                             [&](u64 total, u32 field) { return total + hash(field); });
    };
  };
  EXPECT_TRUE(floods_because(check_flooding<row>(sum, only({"equal-fields", "swapped-fields"})),
                             "order of the fields"));
}

struct endpoint {
  std::uint8_t address[4];  // NOLINT(modernize-avoid-c-arrays): as in a C struct.
  std::tuple<bool, double> extra;
  text name;

  bool operator==(const endpoint&) const = default;
  friend auto hashflood_fields(const endpoint& key) { return std::tie(key.name, key.address, key.extra); }
};

TEST(Fields, AStructNeedsNoGlue) {
  const check_report report =
      check_flooding<guarded_set<endpoint>>(only({"nan", "strides", "iteration-order", "blocks-31"}));
  EXPECT_TRUE(rests_on(report, pass_basis::seed_per_instance));
  EXPECT_THAT(report.tried, testing::IsSupersetOf({"nan", "strides", "iteration-order", "blocks-31"}));
  EXPECT_THAT(report.not_tried, testing::Contains(HasSubstr("field 3 alone")));
}

class ticket {
 public:
  ticket(u64 high, u64 low) : high_(high), low_(low) {}
  bool operator==(const ticket&) const = default;
  u64 folded() const { return high_ ^ low_; }

 private:
  u64 high_;
  u64 low_;
};

TEST(KeyBuilder, BuildsAnyTypeFromItsFields) {
  const auto fold = [hash = seeded_hash<u64>()](const ticket& key) { return hash(key.folded()); };
  const auto make = [&] { return std::unordered_set<ticket, decltype(fold)>(0, fold); };
  EXPECT_TRUE(floods_because(
      check_flooding(make, usual(), key_builder{[](u64 high, u64 low) { return ticket(high, low); }}),
      "equal fields"));
}

TEST(KeyBuilder, GivesCStringsThatHoldNoNul) {
  const auto by_content = [](const char* a, const char* b) { return std::strcmp(a, b) < 0; };
  using names = std::multimap<const char*, int, decltype(by_content)>;
  EXPECT_TRUE(rests_on(check_flooding<names>(key_builder{[](const text& key) { return key.c_str(); }},
                                             only({"padding", "blocks-31"})),
                       pass_basis::tree));
}

TEST(WideStringsUnsanitized, AreAttackedAsTheyAreStored) {
  const auto over_bytes = [](u64 (*hash)(const text&, u64)) {
    return check_flooding<std::u16string>(
        [hash] {
          return [hash, seed = secret()](const std::u16string& key) {
            return hash(text(reinterpret_cast<const char*>(key.data()), 2 * key.size()), seed);
          };
        },
        only({"crc32c-kernel", "wide-crc-kernels", "murmur3-32-differential"}));
  };
  EXPECT_TRUE(floods_because(over_bytes([](const text& key, u64 seed) {
                               return reflected_crc(key, detail::crc32c_generator, seed >> 32);
                             }),
                             "a CRC"));
  EXPECT_TRUE(floods_because(over_bytes([](const text& key, u64 seed) -> u64 {
                               return detail::hash_bytes(detail::murmur3_32{static_cast<u32>(seed)}, key);
                             }),
                             "MurmurHash3"));
  EXPECT_TRUE(over_bytes([](const text& key, u64 seed) { return keyed(key, seed); }));
}

}  // namespace
}  // namespace hashflood::test
