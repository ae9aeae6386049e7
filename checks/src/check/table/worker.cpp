#include "check/table/worker.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include <sys/resource.h>
#include <unistd.h>

#include "check/meters/meter.hpp"
#include "check/process/pipes.hpp"
#include "check/process/wire.hpp"
#include "check/table/model_table.hpp"
#include "check/table/script_player.hpp"

namespace hashflood::detail::checking {
namespace {

void on_fatal_signal(int number) {
  end_if_out_of_memory();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// Gives the limit that was in force.
rlimit cap_address_space(std::size_t more_bytes) {
  const std::size_t pages = std::strtoul(read_process_file(getpid(), "statm").c_str(), nullptr, 10);
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit capped{
      std::min<rlim_t>(before.rlim_cur, pages * static_cast<std::size_t>(getpagesize()) + more_bytes),
      before.rlim_max};
  setrlimit(RLIMIT_AS, &capped);
  return before;
}

}  // namespace

void end_if_out_of_memory() {
  if (errno == ENOMEM) {
    _exit(worker_out_of_memory);
  }
}

std::unique_ptr<table_instance> table_setup::make() const {
  return maker.can.finds || maker.can.parses ? maker.make() : model_table(maker.make(), maker.compares);
}

void job_notes::add(const key_list& key, std::uint64_t cost) {
  const std::string note = wire_writer()(key, cost).take_bytes();
  if (note.size() <= bytes_.size() - size_) {
    size_ += note.copy(&bytes_.at(size_), note.size());
  }
}

void prepare_worker_process() {
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT}) {
    std::signal(number, on_fatal_signal);
  }
  // A table that calls exit() must not run the exit handlers of the test.
  std::atexit([] {
    end_if_out_of_memory();
    _exit(EXIT_FAILURE);
  });
}

job_values carry_out(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                     job_memory& memory) {
  if (!all_meters()[task.order.meter].for_tables->start()) {
    _exit(worker_lost_meter);
  }
  const rlimit usual = cap_address_space(task.order.memory_bytes);
  errno = 0;
  try {
    job_values answer = play_script(task, setup, std::move(table), memory);
    setrlimit(RLIMIT_AS, &usual);
    return answer;
  } catch (const std::bad_alloc&) {
    _exit(worker_out_of_memory);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "uncaught exception: %s\n", error.what());
  } catch (...) {
    std::fputs("uncaught exception\n", stderr);
  }
  _exit(EXIT_FAILURE);
}

}  // namespace hashflood::detail::checking
