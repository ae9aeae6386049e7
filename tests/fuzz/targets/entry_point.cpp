#include <cstddef>
#include <cstdint>

#include "../containers/containers.hpp"
#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  hashflood::test::FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
