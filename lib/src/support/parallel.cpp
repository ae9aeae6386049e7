#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include <sched.h>

#include <hashflood/detail/parallel.hpp>

namespace hashflood::detail {
namespace {

thread_local bool inside_parallel_for = false;

}  // namespace

unsigned available_cores() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task, unsigned threads) {
  std::atomic<std::size_t> next = 0;
  std::mutex failure_lock;
  std::exception_ptr failure;
  std::size_t failed_index = count;
  const auto work = [&] {
    const bool was_inside = std::exchange(inside_parallel_for, true);
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(failure_lock);
        if (index < failed_index) {
          failed_index = index;
          failure = std::current_exception();
        }
      }
    }
    inside_parallel_for = was_inside;
  };
  const std::size_t wanted = threads == 0 ? available_cores() : threads;
  // Each joins its thread when destroyed, as std::jthread would. libc++ 19 has no std::jthread.
  std::vector<std::future<void>> helpers;
  while (!inside_parallel_for && helpers.size() + 1 < std::min(wanted, count)) {
    helpers.push_back(std::async(std::launch::async, work));
  }
  work();
  helpers.clear();
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace hashflood::detail
