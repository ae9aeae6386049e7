// Each hash against the real thing, on ordinary keys and on the 65,536 that are crafted to collide.
#include <algorithm>
#include <functional>
#include <set>

#include <gtest/gtest.h>

#include <hashflood/detail/catalogue.hpp>
#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/ordinary_keys.hpp>

#include "attacks/key_checks.hpp"
#include "support/run_program.hpp"
#include "support/scratch_folder.hpp"

#if HASHFLOOD_HAVE_BOOST
#include <boost/container_hash/detail/hash_mix.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <boost/version.hpp>
#endif
#if HASHFLOOD_HAVE_GLIB
#include <glib.h>
#endif
#if HASHFLOOD_HAVE_MURMURHASH
#include <murmurhash.h>
#endif
#if HASHFLOOD_HAVE_XXHASH
#include <xxhash.h>
#endif
#if HASHFLOOD_HAVE_ZLIB
#include <zlib.h>
#endif

namespace hashflood::test {
namespace {

using real_hash = std::function<std::vector<std::uint64_t>(const key_list& keys)>;

template <class Keys, class Function>
real_hash library_hash(Function function) {
  return [function](const key_list& keys) {
    std::vector<std::uint64_t> values;
    for (const auto& key : std::get<Keys>(keys)) {
      values.push_back(function(key));
    }
    return values;
  };
}

/// A program that prints a hexadecimal value for each line.
real_hash program_hash(const std::vector<std::string>& words) {
  return [words](const key_list& keys) {
    const program_result result = run_program(words, detail::key_lines(keys, detail::key_encoding::text));
    EXPECT_EQ(result.status, 0) << result.err;
    std::vector<std::uint64_t> values;
    for (const std::string& line : result.lines()) {
      values.push_back(std::stoull(line, nullptr, 16));
    }
    return values;
  };
}

void confirm_strings(const fixed_hash& hash, const real_hash& real,
                     const std::string& alphabet = "printable") {
  constexpr std::size_t count = 65'536;
  string_keys keys = std::get<string_keys>(craft_keys(hash, {count}).keys);
  EXPECT_TRUE(is_flood(keys, hash, count));
  for (std::size_t length = 1; length <= 70; ++length) {
    keys.push_back(
        detail::ordinary_strings(1, {.alphabet = alphabet, .min_length = length, .max_length = length},
                                 experiment_seed{length})
            .front());
  }
  EXPECT_TRUE(real(keys) == hash_all(hash, keys)) << hash.name();
}

void confirm_integers(const fixed_hash& hash, const real_hash& real, unsigned key_bits = 64) {
  const key_list keys = detail::ordinary_integers(200, key_bits, experiment_seed{1});
  EXPECT_EQ(real(keys), hash_all(hash, keys)) << hash.name();
}

TEST(RealHashes, Libstdcxx) {
#if defined(__GLIBCXX__)
  confirm_strings(*make_hash("libstdc++-string"), library_hash<string_keys>(std::hash<std::string>()),
                  "bytes");
  confirm_integers(*make_hash("identity"), library_hash<integer_keys>([](uint128 key) {
    return std::hash<std::uint64_t>()(detail::low_half(key));
  }));
#else
  GTEST_SKIP() << "the standard library is not libstdc++";
#endif
}

TEST(RealHashes, Zlib) {
#if HASHFLOOD_HAVE_ZLIB
  for (const std::uint64_t start : {0U, 0xDEADBEEFU}) {
    const auto real = [start](const std::string& key) {
      return crc32_z(start, reinterpret_cast<const Bytef*>(key.data()), key.size());
    };
    confirm_strings(*make_hash("crc32", {.start = start}), library_hash<string_keys>(real), "bytes");
  }
#else
  GTEST_SKIP() << "zlib is not installed";
#endif
}

TEST(RealHashes, Glib) {
#if HASHFLOOD_HAVE_GLIB
  confirm_strings(*make_hash("djb33"),
                  library_hash<string_keys>([](const std::string& key) { return g_str_hash(key.c_str()); }));
#else
  GTEST_SKIP() << "GLib is not installed";
#endif
}

TEST(RealHashes, Libxxhash) {
#if HASHFLOOD_HAVE_XXHASH
  confirm_strings(*make_hash("xxh32", {.start = 77}), library_hash<string_keys>([](const std::string& key) {
    return XXH32(key.data(), key.size(), 77);
  }),
                  "bytes");
#else
  GTEST_SKIP() << "libxxhash is not installed";
#endif
}

TEST(RealHashes, Libmurmurhash) {
#if HASHFLOOD_HAVE_MURMURHASH
  const auto murmur32 = [](const std::string& key, uint128 seed = 0) {
    std::uint32_t value = 0;
    lmmh_x86_32(key.data(), static_cast<unsigned>(key.size()), static_cast<std::uint32_t>(seed), &value);
    return value;
  };
  confirm_strings(*make_hash("murmur3-32"), library_hash<string_keys>(murmur32), "bytes");
  // Of an empty key, the hashes are finalisers of the seed: f(s), and f(2s) + f(3s) beside f(2s) + 2·f(3s).
  confirm_integers(*make_hash("murmur-finalizer", {.word_bits = 32}),
                   library_hash<integer_keys>([&](uint128 key) { return murmur32("", key); }), 32);
  std::array<std::uint64_t, 2> halves{};
  lmmh_x64_128("", 0, 0xFEDCBA98, halves.data());
  EXPECT_EQ(hash_all(*make_hash("murmur-finalizer"), integer_keys{uint128{3} * 0xFEDCBA98}).front(),
            halves[1] - halves[0]);
#else
  GTEST_SKIP() << "libmurmurhash is not installed";
#endif
}

#if HASHFLOOD_HAVE_BOOST

#if BOOST_VERSION >= 108200
constexpr std::string_view installed_boost_mixer = "boost-mulx";
std::uint64_t mixed_by_boost(uint128 key) { return boost::unordered::detail::mulx(detail::low_half(key)); }
#else
constexpr std::string_view installed_boost_mixer = "boost-mixer";
std::uint64_t mixed_by_boost(uint128 key) { return boost::unordered::detail::xmx(detail::low_half(key)); }
#endif

TEST(RealHashes, Boost) {
  confirm_integers(*make_hash(installed_boost_mixer), library_hash<integer_keys>(mixed_by_boost));
  EXPECT_EQ(detail::find_named(detail::known_mixers(), "boost-hash-mix", "mixer")(12345),
            boost::hash_detail::hash_mix(12345));
}

/// Mixes as Boost does from 1.82 on, whichever version is installed.
struct newer_boost_hash {
  using is_avalanching = std::true_type;
  std::size_t operator()(std::uint64_t key) const { return detail::boost_mulx(key); }
};

TEST(RealHashes, KeysForBoostMulxFloodAFlatSet) {
  constexpr std::size_t count = 2000;
  std::size_t comparisons = 0;
  const auto equal = [&](std::uint64_t a, std::uint64_t b) {
    ++comparisons;
    return a == b;
  };
  using hasher = std::conditional_t<BOOST_VERSION >= 108200, boost::hash<std::uint64_t>, newer_boost_hash>;
  boost::unordered_flat_set<std::uint64_t, hasher, decltype(equal)> table(0, hasher(), equal);
  const crafted_keys crafted = craft_keys(*make_hash("boost-mulx", {.buckets = 4096}), {count});
  for (const uint128 key : std::get<integer_keys>(crafted.keys)) {
    table.insert(detail::low_half(key));
  }
  EXPECT_EQ(comparisons, count * (count - 1) / 2);
}

#else

TEST(RealHashes, Boost) { GTEST_SKIP() << "Boost 1.81 or later is not installed"; }

#endif

TEST(RealHashes, Php) {
  if (!is_installed("php")) {
    GTEST_SKIP() << "PHP is not installed";
  }
  for (const auto& [name, algorithm] : {std::pair{"fnv1a-32", "fnv1a32"},
                                        {"fnv1a-64", "fnv1a64"},
                                        {"fnv1-32", "fnv132"},
                                        {"fnv1-64", "fnv164"},
                                        {"one-at-a-time", "joaat"},
                                        {"crc32c", "crc32c"}}) {
    const char* script =
        R"(ob_start(); while (($key = fgets(STDIN)) !== false) echo hash($argv[1], substr($key, 0, -1)), "\n";)";
    confirm_strings(*make_hash(name), program_hash({"php", "-r", script, algorithm}));
  }
}

/// For a program that shows no hash values, but lists its keys bucket by bucket.
void confirm_by_order(std::string_view name, const std::vector<std::string>& words) {
  const key_rules rules{.alphabet = "alnum"};
  const auto crafted = std::get<string_keys>(craft_keys(*make_hash(name), {8, rules}).keys);
  string_keys keys = detail::ordinary_strings(200, rules, experiment_seed{1});
  for (std::size_t i = 0; i < crafted.size(); ++i) {
    keys[25 * i] = crafted[i];
  }
  const std::vector<std::string> listed =
      run_program(words, detail::key_lines(keys, detail::key_encoding::text)).lines();
  std::set<std::ptrdiff_t> places;
  for (const std::string& key : crafted) {
    places.insert(std::ranges::find(listed, key) - listed.begin());
  }
  ASSERT_EQ(places.size(), crafted.size());
  // A few ordinary keys may share their bucket.
  EXPECT_LT(*places.rbegin() - *places.begin(), 16);
}

TEST(RealHashes, Bash) {
  confirm_by_order(
      "fnv1-32",
      {"bash", "-c", R"(declare -A t; while read -r k; do t[$k]=1; done; printf '%s\n' "${!t[@]}")"});
}

TEST(RealHashes, Gawk) {
  if (!is_installed("gawk")) {
    GTEST_SKIP() << "gawk is not installed";
  }
  confirm_by_order("sdbm", {"gawk", "{ t[$0] } END { for (k in t) print k }"});
}

TEST(RealHashes, Tcl) {
  if (!is_installed("tclsh")) {
    GTEST_SKIP() << "Tcl is not installed";
  }
  const scratch_folder folder;
  const char* script = R"(while {[gets stdin k] >= 0} { set t($k) 1 }; puts [join [array names t] "\n"])";
  confirm_by_order("tcl-string", {"tclsh", folder.write("list.tcl", script)});
}

TEST(RealHashes, Python) {
  if (!is_installed("python3")) {
    GTEST_SKIP() << "Python is not installed";
  }
  const auto python = [](const std::string& value) {
    return program_hash(
        {"python3", "-c",
         "import sys, functools, hashlib\nfor key in sys.stdin.buffer.read().split(): print('%x' % (" +
             value + "))"});
  };
  confirm_integers(*make_hash("cpython-int"), python("hash(int(key))"), 128);
  confirm_strings(*make_hash("polynomial", {.multiplier = 61, .start = 9, .modulus = detail::low_mask(61)}),
                  python("functools.reduce(lambda h, c: h * 61 + c, key, 9) % (2**61 - 1)"));
  const auto sha256 = make_hash("sha256", {.buckets = 1000});
  const key_list keys = craft_keys(*sha256, {50}).keys;
  EXPECT_EQ(python("int(hashlib.sha256(key).hexdigest()[:16], 16) % 1000")(keys), hash_all(*sha256, keys));
}

TEST(RealHashes, Java) {
  if (!is_installed("javac")) {
    GTEST_SKIP() << "a JDK is not installed";
  }
  const scratch_folder folder;
  const std::string source = folder.write("Hash.java", R"(
    public class Hash {
      public static void main(String[] kind) throws Exception {
        var out = new StringBuilder();
        for (String key : new String(System.in.readAllBytes()).split("\n")) {
          out.append(kind[0].equals("string") ? Integer.toHexString(key.hashCode())
                     : kind[0].equals("long") ? Integer.toHexString(Long.hashCode(Long.parseUnsignedLong(key)))
                     : Long.toHexString(new java.util.SplittableRandom(Long.parseUnsignedLong(key)).nextLong()));
          out.append('\n');
        }
        System.out.print(out);
      }
    })");
  ASSERT_EQ(run_program({"javac", source}).status, 0);
  const auto java = [&](const std::string& kind) {
    return program_hash({"java", "-cp", folder.path(), "Hash", kind});
  };
  confirm_strings(*make_hash("java-string"), java("string"));
  confirm_integers(*make_hash("xor-fold"), java("long"));
  confirm_integers(*make_hash("splitmix64"), java("random"));
}

}  // namespace
}  // namespace hashflood::test
