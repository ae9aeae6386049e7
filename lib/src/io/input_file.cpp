#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <hashflood/detail/io/input_file.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail {
namespace {

std::string past_file_limit(std::uint64_t most) {
  return fmt::format("past the limit of {} bytes per file", with_commas(most));
}

}  // namespace

void refuse_line(std::size_t line, std::string_view cause) {
  throw content_error(fmt::format("line {}: {}", line, cause));
}

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : "'" + printable(path.string()) + "'";
}

void byte_limit::count(std::uint64_t bytes) {
  counted_ += bytes;
  if (counted_ > most_) {
    throw content_error(past_file_limit(most_));
  }
}

file_source::file_source(const std::filesystem::path& path, std::uint64_t most_bytes) : limit_(most_bytes) {
  struct stat status {};
  const int found = path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status);
  if (found == 0 && S_ISREG(status.st_mode) && static_cast<std::uint64_t>(status.st_size) > most_bytes) {
    throw input_error(input_name(path) + " is " + past_file_limit(most_bytes));
  }
  if (found == 0 && S_ISDIR(status.st_mode)) {
    errno = EISDIR;
    descriptor_ = -1;
  } else {
    descriptor_ =
        path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  }
  if (descriptor_ < 0) {
    const std::string cause = std::generic_category().message(errno);
    throw input_error(fmt::format("cannot read {}: {}", input_name(path), cause));
  }
}

file_source::~file_source() { close(descriptor_); }

std::size_t file_source::read(std::span<char> into) {
  while (true) {
    if (const ssize_t got = ::read(descriptor_, into.data(), into.size()); got >= 0) {
      limit_.count(static_cast<std::uint64_t>(got));
      return static_cast<std::size_t>(got);
    }
    if (errno == EAGAIN) {
      pollfd waiting{descriptor_, POLLIN, 0};
      poll(&waiting, 1, -1);
    } else if (errno != EINTR) {
      throw content_error("reading failed: " + std::generic_category().message(errno));
    }
  }
}

std::size_t memory_source::read(std::span<char> into) {
  const std::size_t size = rest_.copy(into.data(), std::min(into.size(), most_per_read_));
  rest_.remove_prefix(size);
  return size;
}

bool append_from(byte_source& source, std::string& bytes) {
  std::array<char, 65'536> block;
  const std::size_t got = source.read(block);
  bytes.append(block.data(), got);
  return got != 0;
}

std::string read_file(const std::filesystem::path& path, std::uint64_t most_bytes) {
  file_source file(path, most_bytes);
  return naming_input(path, [&file] {
    std::string bytes;
    while (append_from(file, bytes)) {
    }
    return bytes;
  });
}

}  // namespace hashflood::detail
