// wyhash's first "final version", of 2020, with its default secret and WYHASH_CONDOM 1. This is commit
// 234f0c6 of wangyi-fudan/wyhash, which Debian ships as libwyhash-dev. The tests compare it with that header.
#include "hashes/wyhash.hpp"

#include "hashes/makers.hpp"

namespace hashflood::detail {

std::unique_ptr<fixed_hash> make_wyhash(std::string_view name, hash_parameters parameters) {
  return product_hash_from<wyhash_2020<0xA0761D6478BD642F, 0xE7037ED1A0B428DB, 0x8EBC6AF09C88C6E3,
                                       0x589965CC75374CC3, 0x1D8E4E27C47D124F>>(name, std::move(parameters));
}

}  // namespace hashflood::detail
