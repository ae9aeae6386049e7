#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <hashflood/detail/io/output_file.hpp>
#include <hashflood/detail/text.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  static std::atomic<unsigned> made = 0;
  return path.parent_path() / fmt::format(".hashflood-{}-{}.tmp", getpid(), made++);
}

}  // namespace

output_file::output_file(std::filesystem::path path) : path_(std::move(path)) {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (path_ == "-" || path_ == "/dev/stdout") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (path_.empty() || (exists && !S_ISREG(old.st_mode))) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (exists ? access(path_.c_str(), W_OK) == 0 : errno == ENOENT) {
    open_replacement();
    if (exists && descriptor_ >= 0) {
      fchmod(descriptor_, old.st_mode & 0777);
    }
  }
  if (descriptor_ < 0) {
    fail();
  }
}

void output_file::open_replacement() {
  // Through a symbolic link, the file is replaced and the link stays.
  std::error_code error;
  destination_ = std::filesystem::weakly_canonical(std::filesystem::absolute(path_, error), error);
  if (error) {
    errno = error.value();
    return;
  }
#ifdef O_TMPFILE
  // A file without a name leaves nothing behind when the process is killed.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(destination_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
#endif
  if (descriptor_ < 0) {
    temporary_ = temporary_beside(destination_);
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  }
}

output_file::~output_file() {
  close(descriptor_);
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
}

void output_file::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EPIPE) {
      throw closed_pipe();
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void output_file::commit() {
  if (destination_.empty()) {
    return;
  }
  if (fsync(descriptor_) != 0) {
    fail();
  }
  if (temporary_.empty()) {
    const std::filesystem::path name = temporary_beside(destination_);
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail();
    }
    temporary_ = name;
  }
  if (rename(temporary_.c_str(), destination_.c_str()) != 0) {
    fail();
  }
  temporary_.clear();
  destination_.clear();
}

void output_file::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw input_error(
      fmt::format("cannot write {}: {}", path_ == "-" ? "standard output" : quote(path_.string()), cause));
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  output_file file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) {
    throw input_error(fmt::format("cannot make the folder {}: {}", quote(path.string()), error.message()));
  }
}

}  // namespace hashflood::detail
