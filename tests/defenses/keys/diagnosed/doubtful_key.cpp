#include <string>

#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>

struct tagged : std::string {
  long id = 0;
  bool operator==(const tagged&) const = default;
};

struct by_member : std::string {
  std::size_t hashflood_fields() const { return size(); }
};

int main() { return static_cast<int>(hashflood::HASHER()({})); }
