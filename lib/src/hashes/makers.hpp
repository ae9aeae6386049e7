#pragma once

#include <memory>
#include <string_view>

#include <hashflood/fixed_hash.hpp>

// One function for each row of the hash catalogue. Each fills in its defaults and checks its ranges.
namespace hashflood::detail {

using hash_maker = std::unique_ptr<fixed_hash>(std::string_view name, hash_parameters parameters);

hash_maker make_division;
hash_maker make_multiplication;
hash_maker make_fibonacci;
hash_maker make_linear;
hash_maker make_radix128;

hash_maker make_identity;
hash_maker make_xor_fold;
hash_maker make_splitmix64;
hash_maker make_murmur_finalizer;
hash_maker make_boost_mixer;
hash_maker make_boost_mulx;
hash_maker make_cpython_int;

hash_maker make_java_string;
hash_maker make_djb33;
hash_maker make_polynomial;
hash_maker make_fnv1a_32;
hash_maker make_fnv1a_64;
hash_maker make_crc32;
hash_maker make_crc32c;

hash_maker make_murmur2_32;
hash_maker make_murmur3_32;
hash_maker make_xxh32;
hash_maker make_libstdcxx_string;

hash_maker make_siphash13;
hash_maker make_siphash24;
hash_maker make_sha256;

}  // namespace hashflood::detail
