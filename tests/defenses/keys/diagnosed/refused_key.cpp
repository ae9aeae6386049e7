#include <string>
#include <unordered_set>

#include <hashflood/seeded_hash.hpp>

struct opaque {};
struct case_blind : std::char_traits<char> {};

int main() { return static_cast<int>(hashflood::seeded_hash<REFUSED_KEY>()({})); }
