// Uses a table at each moment at which code can run, and prints one secret hash per moment. With MOMENT set,
// only that moment draws, so that its draw is the first of the process.
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>

#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <pthread.h>
#include <unistd.h>

#include <hashflood/guarded_set.hpp>

namespace {

bool is_chosen(std::string_view moment) {
  const char* chosen = std::getenv("MOMENT");
  return chosen == nullptr || chosen == moment;
}

// NOLINTNEXTLINE(bugprone-exception-escape): an exception fails the test, as it should.
void draw(const char* moment) noexcept {
  if (is_chosen(moment)) {
    const std::string long_key(100, 'k');
    const hashflood::guarded_set<std::string> set{long_key};
    const std::string line = std::to_string(set.hash_function()(long_key)) + "\n";
    if (!set.contains(long_key) || write(STDOUT_FILENO, line.data(), line.size()) < 0) {
      std::abort();
    }
  }
}

struct draws_when_destroyed {
  const char* moment;
  ~draws_when_destroyed() { draw(moment); }
};

[[gnu::constructor(101)]] void first_constructor() { draw("first-constructor"); }
[[gnu::destructor(101)]] void last_destructor() { draw("last-destructor"); }
const draws_when_destroyed global{"static-destructor"};

void end_a_thread() {
  std::thread([] {
    thread_local const draws_when_destroyed local{"thread-local-destructor"};
    pthread_key_t key{};
    pthread_key_create(&key, [](void* /*value*/) { draw("thread-key-destructor"); });
    pthread_setspecific(key, &key);
  }).join();
}

/// The C library flushes streams after every destructor and exit handler has run.
void leave_a_stream_unflushed() {
  cookie_io_functions_t functions{};
  functions.write = [](void* /*cookie*/, const char* /*bytes*/, std::size_t size) {
    draw("last-flush");
    return static_cast<ssize_t>(size);
  };
  std::fputc('x', fopencookie(nullptr, "w", functions));
}

}  // namespace

int main() {
  std::atexit([] { draw("exit-handler"); });
  std::at_quick_exit([] { draw("quick-exit"); });
  std::signal(SIGUSR1, [](int /*signal*/) { draw("signal-handler"); });
  std::raise(SIGUSR1);
  end_a_thread();
  leave_a_stream_unflushed();

  unsigned char byte = 0;
  RAND_bytes(&byte, 1);
  OPENSSL_cleanup();
  draw("after-openssl-cleanup");

  if (std::getenv("MOMENT") == nullptr) {
    std::thread([] {
      for (;;) {
        hashflood::secret_source().next();
      }
    }).detach();
  } else if (is_chosen("quick-exit")) {
    std::quick_exit(0);
  }
}
