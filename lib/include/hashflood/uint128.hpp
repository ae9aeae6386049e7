#pragma once

namespace hashflood {

using uint128 = __uint128_t;

}  // namespace hashflood
