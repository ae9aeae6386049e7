#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace hashflood::test {

/// A new empty folder, removed with its contents at the end of the test.
class scratch_folder {
 public:
  scratch_folder();
  scratch_folder(const scratch_folder&) = delete;
  scratch_folder& operator=(const scratch_folder&) = delete;
  ~scratch_folder();

  std::string path(std::string_view name = "") const { return root_ / name; }
  /// Gives the file's path.
  std::string write(std::string_view name, std::string_view bytes) const;
  std::string read(std::string_view name) const;

 private:
  std::filesystem::path root_;
};

}  // namespace hashflood::test
