#include <cstdint>

#include <hashflood/guarded_map.hpp>

namespace {

using table = hashflood::guarded_map<int, int>;

struct draws_when_unloaded {
  std::uint64_t* secret = nullptr;

  // NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the test, as it should.
  ~draws_when_unloaded() {
    if (secret != nullptr) {
      *secret = hashflood::secret_source().next();
    }
  }
} last_act;

}  // namespace

extern "C" {

void plugin_moves_from(table& source) { const table taken(std::move(source)); }
table* plugin_makes_table() { return new table; }
void plugin_draws_when_unloaded(std::uint64_t* secret) { last_act.secret = secret; }
}
