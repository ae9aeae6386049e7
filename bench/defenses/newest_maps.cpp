// The maps whose headers lie in the folder that HASHFLOOD_PEER_HEADERS names.
#if HASHFLOOD_HAVE_BOOST_UNORDERED
// The program also holds the system's Boost, whose templates have the same names.
#define boost boost_newest  // NOLINT(readability-identifier-naming)
#include <boost_unordered.hpp>
#undef boost
#endif
#if HASHFLOOD_HAVE_RAPIDHASH
#include <rapidhash.h>
#endif
#if HASHFLOOD_HAVE_UNORDERED_DENSE
#include <ankerl/unordered_dense.h>
#endif

#include "defenses/map_suite.hpp"

namespace hashflood::bench {
namespace {

template <class Key>
void register_without_header(const std::string& name, const std::string& header) {
  register_map<Key>({name, coverage::all, nullptr, header + " is not in HASHFLOOD_PEER_HEADERS"});
}

template <class Key>
void register_with_default_hashes() {
#if HASHFLOOD_HAVE_BOOST_UNORDERED
  register_map<boost_newest::unordered_flat_map<Key, std::uint64_t>>("boost_unordered");
#else
  register_without_header<Key>("boost_unordered", "boost_unordered.hpp");
#endif
#if HASHFLOOD_HAVE_UNORDERED_DENSE
  register_map<ankerl::unordered_dense::map<Key, std::uint64_t>>("unordered_dense");
#else
  register_without_header<Key>("unordered_dense", "ankerl/unordered_dense.h");
#endif
}

#if HASHFLOOD_HAVE_RAPIDHASH
struct rapid_hasher {
  using is_avalanching = std::true_type;
  std::size_t operator()(const std::string& key) const noexcept { return rapidhash(key.data(), key.size()); }
};
#endif

}  // namespace

void register_newest_maps() {
  register_with_default_hashes<std::uint64_t>();
  register_with_default_hashes<std::string>();
  register_with_default_hashes<integer_pair>();
#if HASHFLOOD_HAVE_BOOST_UNORDERED && HASHFLOOD_HAVE_RAPIDHASH
  register_map<boost_newest::unordered_flat_map<std::string, std::uint64_t, rapid_hasher>>(
      "boost_unordered+rapidhash");
#else
  register_without_header<std::string>("boost_unordered+rapidhash",
                                       HASHFLOOD_HAVE_RAPIDHASH ? "boost_unordered.hpp" : "rapidhash.h");
#endif
}

}  // namespace hashflood::bench
