// A secret can be drawn at any time, in any process, and no two processes share one.
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <set>
#include <sstream>
#include <string>
#include <thread>

#include <dlfcn.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/syscall.h>

#include <hashflood/guarded_map.hpp>

#include "in_child.hpp"
#include "rigged_kernel.hpp"
#include "support/run_program.hpp"

namespace hashflood::test {
namespace {

constexpr std::size_t words_per_process = 64;

/// Makes a child by `split`, and counts the distinct words among those that it and its parent draw next.
std::size_t distinct_words_across(pid_t (*split)()) {
  secret_source source;
  source.next();
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe(ends.data()), 0);
  const pid_t child = split();
  const auto own = detail::draw_words<words_per_process>(source);
  if (child == 0) {
    _exit(write(ends[1], own.data(), sizeof own) == sizeof own ? 0 : 1);
  }
  close(ends[1]);
  std::array<std::uint64_t, words_per_process> childs{};
  EXPECT_EQ(read(ends[0], childs.data(), sizeof childs), sizeof childs);
  close(ends[0]);
  waitpid(child, nullptr, 0);
  std::set<std::uint64_t> all(own.begin(), own.end());
  all.insert(childs.begin(), childs.end());
  return all.size();
}

pid_t fork_without_handlers() { return static_cast<pid_t>(syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0)); }

TEST(Secrets, DifferInAForkedChild) { EXPECT_EQ(distinct_words_across(fork), 2 * words_per_process); }

TEST(Secrets, DifferInAChildThatRanNoForkHandlers) {
  EXPECT_EQ(distinct_words_across(fork_without_handlers), 2 * words_per_process);
}

TEST(Secrets, DifferWhenParentAndChildHaveOneProcessId) {
  const int namespaces = CLONE_NEWPID | (geteuid() == 0 ? 0 : CLONE_NEWUSER);
  const pid_t probe = fork();
  if (probe == 0) {
    _exit(unshare(namespaces) == 0 ? 0 : 1);
  }
  if (int status = 0; waitpid(probe, &status, 0) < 0 || status != 0) {
    GTEST_SKIP() << "this user may not make process-id namespaces";
  }
  in_child([namespaces] {
    ASSERT_EQ(unshare(namespaces), 0);
    in_child([] {
      ASSERT_EQ(getpid(), 1);
      ASSERT_EQ(unshare(CLONE_NEWPID), 0);
      EXPECT_EQ(distinct_words_across(fork), 2 * words_per_process);
    });
  });
}

TEST(Secrets, DifferWhereTheKernelCannotWipeAChildsReserve) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // A new process, which has not asked the kernel yet.
  for (const auto advice : {rigged_kernel::advice::refused, rigged_kernel::advice::ignored}) {
    const auto count = [advice] {
      rigged_kernel::memory_advice = advice;
      _exit(static_cast<int>(distinct_words_across(fork_without_handlers)));
    };
    EXPECT_EXIT(count(), testing::ExitedWithCode(2 * words_per_process), "");
  }
}

TEST(Secrets, DifferWhenAHandlerForksInTheMiddleOfADraw) {
  in_child([] {
    const auto fork_inside_a_refill = []() -> pid_t {
      static pid_t child = -1;
      rigged_kernel::interruption = [] { child = fork(); };
      rigged_kernel::is_predictable = true;  // Both then hold one key, as if it had been read already.
      // NOLINTNEXTLINE(bugprone-infinite-loop): the interruption sets it.
      while (child == -1) {
        secret_source().next();
      }
      rigged_kernel::is_predictable = false;
      return child;
    };
    EXPECT_EQ(distinct_words_across(fork_inside_a_refill), 2 * words_per_process);
  });
}

TEST(Secrets, CanBeDrawnInAChildWhileAnotherThreadWasDrawing) {
  std::atomic<bool> stop = false;
  std::thread other([&stop] {
    while (!stop) {
      secret_source().next();
    }
  });
  int finished = 0;
  constexpr int children = 500;
  for (int status = 0; finished < children && status == 0; finished += status == 0 ? 1 : 0) {
    const pid_t child = fork();
    if (child == 0) {
      alarm(120);
      _exit(secret_source().next() == 0 ? 1 : 0);
    }
    waitpid(child, &status, 0);
  }
  stop = true;
  other.join();
  EXPECT_EQ(finished, children);
}

std::size_t distinct_lines(const std::vector<std::string>& command) {
  const auto run = run_program(command);
  EXPECT_EQ(run.status, 0) << run.err;
  std::istringstream lines(run.out);
  return std::set<std::string>(std::istream_iterator<std::string>(lines), {}).size();
}

TEST(Secrets, CanBeDrawnBeforeMainAndDuringExit) {
  const std::array moments{"first-constructor",     "signal-handler",        "thread-local-destructor",
                           "thread-key-destructor", "after-openssl-cleanup", "exit-handler",
                           "static-destructor",     "last-destructor",       "last-flush"};
  EXPECT_EQ(distinct_lines({ODD_MOMENTS}), moments.size());
  for (const std::string moment : moments) {
    EXPECT_EQ(distinct_lines({"env", "MOMENT=" + moment, ODD_MOMENTS}), 1U) << moment;
  }
  EXPECT_EQ(distinct_lines({"env", "MOMENT=quick-exit", ODD_MOMENTS}), 1U);
}

class loaded_plugin {
 public:
  template <class Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle_, name));
  }

  void unload() const {
    ASSERT_EQ(dlclose(handle_), 0);
    ASSERT_EQ(dlopen(TABLE_PLUGIN, RTLD_NOW | RTLD_NOLOAD), nullptr) << "something keeps the plugin loaded";
  }

 private:
  void* handle_ = dlopen(TABLE_PLUGIN, RTLD_NOW);
};

TEST(Plugins, LeaveNothingBehindInTheTablesThatTheyTouched) {
  using table = guarded_map<int, int>;
  table moved_from{{1, 1}};
  std::unique_ptr<table> made;
  const loaded_plugin plugin;
  plugin.function<void(table&)>("plugin_moves_from")(moved_from);
  made.reset(plugin.function<table*()>("plugin_makes_table")());
  plugin.unload();
  for (table* map : {&moved_from, made.get()}) {
    EXPECT_FALSE(map->contains(1));
    EXPECT_EQ(++(*map)[1], 1);
  }
  EXPECT_EQ(distinct_words_across(fork), 2 * words_per_process);
}

TEST(Plugins, CanDrawWhileTheyAreUnloadedByAThreadThatThenEnds) {
  std::array<std::uint64_t, 2> secrets{};
  for (std::uint64_t& secret : secrets) {
    std::thread([&secret] {
      const loaded_plugin plugin;
      plugin.function<void(std::uint64_t*)>("plugin_draws_when_unloaded")(&secret);
      plugin.unload();
    }).join();
  }
  EXPECT_NE(secrets[0], secrets[1]);
}

}  // namespace
}  // namespace hashflood::test
