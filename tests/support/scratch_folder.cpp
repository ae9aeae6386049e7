#include "support/scratch_folder.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/limits.hpp>

namespace hashflood::test {

scratch_folder::scratch_folder() {
  std::string name = std::filesystem::temp_directory_path() / "hashflood-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  root_ = name;
}

scratch_folder::~scratch_folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string scratch_folder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string scratch_folder::read(std::string_view name) const {
  return detail::read_file(path(name), detail::limits::key_file_bytes);
}

}  // namespace hashflood::test
