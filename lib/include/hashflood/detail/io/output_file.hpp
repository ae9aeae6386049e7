#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

namespace hashflood::detail {

/// The reader of the output went away, as `head` does. Not an error: the command ends quietly.
class closed_pipe : public std::runtime_error {
 public:
  closed_pipe() : std::runtime_error("the output was closed") {}
};

/// A file that is replaced whole or not at all. "-" is standard output; it, devices and pipes are written
/// in place. Failures throw `input_error`, from the constructor where they can be foreseen.
class output_file {
 public:
  explicit output_file(std::filesystem::path path);
  output_file(const output_file&) = delete;
  output_file& operator=(const output_file&) = delete;
  /// Without a `commit`, leaves the old file as it was.
  ~output_file();

  void write(std::string_view bytes);
  void commit();

 private:
  void open_replacement();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path destination_;  ///< Empty when writing in place.
  std::filesystem::path temporary_;    ///< Empty while the replacement has no name.
  int descriptor_ = -1;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Makes the folder and its parents, or throws `input_error`.
void make_folder(const std::filesystem::path& path);

}  // namespace hashflood::detail
