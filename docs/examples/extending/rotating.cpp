#include <bit>

#include "hashes/basic_hash.hpp"
#include "hashes/makers.hpp"

namespace hashflood::detail {

std::unique_ptr<fixed_hash> make_rotating(std::string_view name, hash_parameters parameters) {
  const auto start = static_cast<std::uint32_t>(settle(parameters.start, "--start", 0, 32));
  return hash_from<std::string>({name, std::move(parameters), 32}, [start](const std::string& key) {
    std::uint32_t state = start;
    for (const char byte : key) {
      state = std::rotl((state ^ static_cast<unsigned char>(byte)) * 0x2C9277B5U, 13);
    }
    return state;
  });
}

}  // namespace hashflood::detail
