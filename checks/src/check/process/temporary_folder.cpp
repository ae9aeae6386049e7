#include "check/process/temporary_folder.hpp"

#include <cstdlib>
#include <filesystem>

#include "check/process/pipes.hpp"

namespace hashflood::detail::checking {

temporary_folder::temporary_folder() {
  std::error_code failure;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(failure);
  path_ = std::filesystem::absolute(failure ? "/tmp" : parent) / "hashflood-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr) {
    throw_system_failure("make a temporary folder");
  }
}

temporary_folder::~temporary_folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace hashflood::detail::checking
