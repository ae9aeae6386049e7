#pragma once

// The textbook families. A family is c-universal when each pair of distinct keys collides under at most a
// share c/m of its members, for m buckets. Each class here is one member:
//
//   F::drawn_from(source, buckets)   a uniformly random member; pass a `secret_source` in production
//   F(coefficients...)               a given member
//   member(key)                      the key's bucket, below member.buckets()
//
// Parameters and keys that a family's proof does not cover throw `input_error`. Every bound is on the mean,
// and assumes that the keys were chosen without knowledge of the member.

#include <hashflood/families/carter_wegman.hpp>
#include <hashflood/families/dot_product.hpp>
#include <hashflood/families/k_independent.hpp>
#include <hashflood/families/multiply_add_shift.hpp>
#include <hashflood/families/multiply_shift.hpp>
#include <hashflood/families/random_oracle.hpp>
#include <hashflood/families/string_dot_product.hpp>
#include <hashflood/families/tabulation.hpp>
#include <hashflood/secret.hpp>
