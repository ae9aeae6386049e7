#include "terminal.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>

#include <fmt/format.h>
#include <unistd.h>

#include <hashflood/detail/render/layout.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::cli {
namespace {

std::mutex bar_lock;
bool bar_is_shown = false;

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

class progress_bar {
 public:
  progress_bar() = default;
  progress_bar(const progress_bar&) = delete;
  progress_bar& operator=(const progress_bar&) = delete;
  ~progress_bar() { clear_progress(); }

  void draw(std::string_view activity, std::uint64_t done, std::uint64_t total) {
    const std::scoped_lock lock(bar_lock);
    const auto now = std::chrono::steady_clock::now();
    if (now - drawn_ < std::chrono::milliseconds(100)) {
      return;
    }
    drawn_ = now;
    bar_is_shown = true;
    const double share =
        total == 0 ? 0 : std::min(1.0, static_cast<double>(done) / static_cast<double>(total));
    const std::string filled(static_cast<std::size_t>(share * 20), '#');
    const std::string line =
        fmt::format("\r[{:.<20}] {:3.0f}% {:.50}\x1B[K", filled, share * 100, detail::printable(activity));
    std::fputs(line.c_str(), stderr);
  }

 private:
  std::chrono::steady_clock::time_point drawn_ = std::chrono::steady_clock::now();
};

}  // namespace

bool wants_colour() {
  const char* no_colour = std::getenv("NO_COLOR");
  return is_capable_terminal(STDOUT_FILENO) && (no_colour == nullptr || *no_colour == '\0');
}

bool reads_from_terminal() { return isatty(STDIN_FILENO) == 1; }

detail::progress_listener terminal_progress() {
  if (!is_capable_terminal(STDERR_FILENO)) {
    return {};
  }
  return [bar = std::make_shared<progress_bar>()](std::string_view activity, std::uint64_t done,
                                                  std::uint64_t total) { bar->draw(activity, done, total); };
}

void clear_progress() {
  const std::scoped_lock lock(bar_lock);
  if (bar_is_shown) {
    std::fputs("\r\x1B[K", stderr);
    bar_is_shown = false;
  }
}

void print_remark(std::string_view remark) {
  const std::string line = "hashflood: " + detail::printable(remark);
  std::fputs(((isatty(STDERR_FILENO) == 1 ? detail::rendering::wrap(line, 0) : line) + "\n").c_str(), stderr);
}

void print_notes(const std::vector<std::string>& notes) {
  clear_progress();
  for (const std::string& note : notes) {
    print_remark("note: " + note);
  }
}

}  // namespace hashflood::cli
