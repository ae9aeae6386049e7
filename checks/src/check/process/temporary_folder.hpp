#pragma once

#include <string>

namespace hashflood::detail::checking {

/// A new folder of this user's own. It is removed with all that it holds.
class temporary_folder {
 public:
  temporary_folder();
  temporary_folder(const temporary_folder&) = delete;
  temporary_folder& operator=(const temporary_folder&) = delete;
  ~temporary_folder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace hashflood::detail::checking
