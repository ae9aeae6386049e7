#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <string_view>
#include <system_error>

#include <fmt/format.h>
#include <sys/stat.h>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

struct file_closer {
  void operator()(std::FILE* file) const {
    if (file != stdin) {
      std::fclose(file);
    }
  }
};

[[noreturn]] void refuse_unreadable(const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  throw input_error(fmt::format("cannot read {}: {}", input_name(path), cause));
}

void require_size_within(std::uint64_t size, size_limits limits, const std::filesystem::path& path) {
  if (size > limits.file_bytes) {
    throw input_error(fmt::format("{} is past the limit of {} bytes a file", input_name(path),
                                  with_commas(limits.file_bytes)));
  }
}

}  // namespace

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : "'" + printable(path.string()) + "'";
}

std::string read_file(const std::filesystem::path& path, size_limits limits) {
  const std::unique_ptr<std::FILE, file_closer> file(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"));
  if (!file) {
    refuse_unreadable(path);
  }
  std::string bytes;
  if (struct stat status{}; fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    require_size_within(static_cast<std::uint64_t>(status.st_size), limits, path);
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 65'536> block{};
  std::size_t line_start = 0;
  while (const std::size_t got = std::fread(block.data(), 1, block.size(), file.get())) {
    if (const auto end = std::string_view(block.data(), got).find_last_of("\r\n"); end != std::string::npos) {
      line_start = bytes.size() + end + 1;
    }
    require_size_within(bytes.size() + got, limits, path);
    bytes.append(block.data(), got);
    if (limits.line_bytes != 0 && bytes.size() - line_start > limits.line_bytes) {
      throw input_error(fmt::format("{}, line {}: past the limit of {} bytes a line", input_name(path),
                                    std::count(bytes.begin(), bytes.end(), '\n') + 1,
                                    with_commas(limits.line_bytes)));
    }
  }
  if (std::ferror(file.get()) != 0) {
    refuse_unreadable(path);
  }
  return bytes;
}

}  // namespace hashflood::detail
