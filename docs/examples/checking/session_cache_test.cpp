#include "session_cache.hpp"

#include <hashflood/gtest.hpp>

TEST(SessionCache, ResistsFlooding) { EXPECT_TRUE(hashflood::resists_flooding<session_cache>()); }
