#include "check/table/host.hpp"

#include <csignal>
#include <cstdlib>
#include <ctime>

#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check/meters/meter.hpp"
#include "check/process/error_output.hpp"
#include "check/process/keeper.hpp"
#include "check/process/wire.hpp"

namespace hashflood::detail::checking {
namespace {

struct worker_output {
  std::string answer;
  std::string errors;
  std::optional<job_end> stopped;
};

std::size_t resident_bytes(pid_t process) {
  const std::string statm = read_process_file(process, "statm");
  const std::size_t second = std::min(statm.find(' '), statm.size());
  return std::strtoul(statm.c_str() + second, nullptr, 10) * static_cast<std::size_t>(getpagesize());
}

job_end end_of(int status, const worker_output& output) {
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (code == worker_over_steps || code == worker_lost_meter) {
    return code == worker_over_steps ? job_end::over_steps : job_end::lost_meter;
  }
  const bool no_memory = code == worker_out_of_memory || tells_of_no_memory(output.errors);
  return output.stopped.value_or(no_memory ? job_end::out_of_memory : job_end::crashed);
}

std::string describe_death(job_end end, int status, const job_order& order, const std::string& errors) {
  switch (end) {
    case job_end::finished:
      return "";
    case job_end::over_steps:
      return "was stopped at its limit of work";
    case job_end::over_time:
      return fmt::format("was stopped after {} ms", order.time.count());
    case job_end::out_of_memory:
      return fmt::format("wanted more than {} MiB", order.memory_bytes >> 20);
    default:
      return describe_exit(status) + (errors.empty() ? "" : ": " + telling_line(errors));
  }
}

job_memory& shared_memory() {
  static void* const pages = mmap(nullptr, sizeof(job_memory), PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) {
    throw_system_failure("share memory");
  }
  return *static_cast<job_memory*>(pages);
}

void clear_shared_memory() {
  shared_memory().figures = {};
  shared_memory().notes.clear();
}

template <class Wire, class Script>
void transfer_script(Wire& wire, Script& operations) {
  wire(operations.keys, operations.steps, operations.random_class, operations.random_seed,
       operations.may_drop_keys);
}

class worker_process {
 public:
  worker_process(const table_setup& setup, std::unique_ptr<table_instance>& first_table) {
    const pid_t self = getpid();
    clear_shared_memory();
    process_ = fork_or_throw();
    if (process_ == 0) {
      die_with_parent(self);
      setpgid(0, 0);
      dup2(errors_.writer.get(), STDERR_FILENO);
      take_jobs(setup, std::move(first_table));
    }
    for (descriptor* theirs : {&orders_.reader, &answers_.writer, &errors_.writer}) {
      theirs->close();
    }
  }
  worker_process(const worker_process&) = delete;
  worker_process& operator=(const worker_process&) = delete;
  ~worker_process() { stop(); }

  bool is_alive() const { return process_ != 0; }

  std::string answer_to(const job_order& order, const std::string& message) {
    clear_shared_memory();
    send_message(orders_.writer.get(), message);
    const worker_output output = watch(order);
    const int status = output.stopped == job_end::finished ? 0 : stop();
    const job_end end = end_of(status, output);
    return wire_writer()(end, describe_death(end, status, order, output.errors), shared_memory().figures,
                         std::string(shared_memory().notes.bytes()), output.answer)
        .take_bytes();
  }

 private:
  [[noreturn]] void take_jobs(const table_setup& setup, std::unique_ptr<table_instance> table) const {
    prepare_worker_process();
    while (const std::optional<std::string> message = receive_message(orders_.reader.get(), std::nullopt)) {
      job task;
      wire_reader read(*message);
      read(task.order);
      transfer_script(read, task.operations);
      const job_values values =
          carry_out(task, setup, table ? std::exchange(table, nullptr) : setup.make(), shared_memory());
      send_message(answers_.writer.get(), wire_writer()(values).take_bytes());
    }
    _exit(EXIT_SUCCESS);
  }

  /// AddressSanitizer serves small blocks from address space that it already has, so the worker's own cap
  /// misses them. It also holds on to 256 MB of freed ones.
  worker_output watch(const job_order& order) {
    constexpr std::size_t sanitizer_allowance = std::size_t{512} << 20;
    constexpr std::size_t most_error_bytes = 65'536;
    constexpr std::chrono::milliseconds interval{50};
    worker_output output;
    const auto start = wall_clock::now();
    const double earlier_cpu_seconds = cpu_seconds();
    for (auto next_look = start + interval; !output.stopped;) {
      std::array<pollfd, 2> ready{{{errors_.reader.get(), POLLIN, 0}, {answers_.reader.get(), POLLIN, 0}}};
      poll(ready.data(), ready.size(), interval.count());
      if (ready[0].revents != 0) {
        read_some(errors_.reader, output.errors);
        output.errors.erase(0, output.errors.size() - std::min(output.errors.size(), most_error_bytes));
      } else if (ready[1].revents != 0) {
        if (auto answer = receive_message(answers_.reader.get(), start + order.latest)) {
          output = {std::move(*answer), {}, job_end::finished};
        }
        break;
      }
      if (const auto now = wall_clock::now(); is_over_time(order, now - start, earlier_cpu_seconds)) {
        output.stopped = job_end::over_time;
      } else if (now > next_look) {
        next_look = now + interval;
        if (resident_bytes(process_) > resident_bytes(getpid()) + order.memory_bytes + sanitizer_allowance) {
          output.stopped = job_end::out_of_memory;
        }
      }
    }
    return output;
  }

  double cpu_seconds() const {
    clockid_t clock{};
    timespec used{};
    if (clock_getcpuclockid(process_, &clock) == 0) {
      clock_gettime(clock, &used);
    }
    return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
  }

  bool is_over_time(const job_order& order, wall_clock::duration elapsed, double earlier_cpu_seconds) const {
    using seconds = std::chrono::duration<double>;
    if (elapsed <= order.time) {
      return false;
    }
    process_facts now = facts_about(process_).value_or(process_facts{});
    now.cpu_seconds = cpu_seconds() - earlier_cpu_seconds;
    return elapsed > order.latest ||
           has_had_its_time({now}, seconds(elapsed).count(), seconds(order.time).count());
  }

  int stop() {
    if (!is_alive()) {
      return 0;
    }
    kill(-process_, SIGKILL);
    kill(process_, SIGKILL);
    return wait_for_exit(std::exchange(process_, 0));
  }

  pipe_pair orders_;
  pipe_pair answers_;
  pipe_pair errors_;
  pid_t process_ = 0;
};

}  // namespace

void serve_jobs(const table_setup& setup, int orders, int answers) {
  try {
    reset_signals();
    std::unique_ptr<table_instance> table = setup.make();
    std::optional<worker_process> shared;
    send_message(answers, "ready");
    while (const std::optional<std::string> message = receive_message(orders, std::nullopt)) {
      if (message->empty()) {
        break;
      }
      job_order order;
      wire_reader{*message}(order);
      all_meters()[order.meter].for_tables->prepare();
      if (!order.first_table && (!shared || !shared->is_alive())) {
        shared.emplace(setup, table);
      }
      send_message(answers, order.first_table ? worker_process(setup, table).answer_to(order, *message)
                                              : shared->answer_to(order, *message));
    }
    shared.reset();
    send_message(answers, "done");
    _exit(EXIT_SUCCESS);
  } catch (...) {
    // Nothing may unwind into the test that this process is a copy of.
    _exit(EXIT_FAILURE);
  }
}

host::host(const std::function<void(int, int)>& become_host) {
  pipe_pair orders;
  pipe_pair answers;
  const pid_t self = getpid();
  process_ = fork_or_throw();
  if (process_ == 0) {
    die_with_parent(self);
    unsetenv(debuginfod_variable);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      redirect_to_null(stream);
    }
    become_host(orders.reader.get(), answers.writer.get());
    _exit(EXIT_FAILURE);
  }
  orders_ = std::move(orders.writer);
  answers_ = std::move(answers.reader);
}

host::~host() {
  // Given the chance, it waits for its worker, which a container without an init process would never do.
  if (ready_ && send("")) {
    receive_message(answers_.get(), wall_clock::now() + std::chrono::seconds(1));
  }
  kill(process_, SIGKILL);
  wait_for_exit(process_);
}

bool host::await_ready(wall_clock::time_point deadline) {
  ready_ = receive_message(answers_.get(), deadline).has_value();
  return ready_;
}

job_result host::run(const job_order& order, const script& operations) const {
  constexpr std::chrono::seconds grace{10};
  wire_writer message;
  transfer_script(message(order), operations);
  const std::optional<std::string> reply =
      send(message.take_bytes()) ? receive_message(answers_.get(), wall_clock::now() + order.latest + grace)
                                 : std::nullopt;
  if (!reply) {
    throw measurement_error("a process that held the table was lost");
  }
  job_result result{.found = slice(operations.keys, 0, 0)};
  std::string notes;
  std::string answer;
  wire_reader{*reply}(result.end, result.death, result.figures, notes, answer);
  if (result.end == job_end::finished) {
    wire_reader{answer}(result.values);
  }
  for (wire_reader read(notes); !read.done();) {
    key_list key;
    read(key, result.found_costs.emplace_back());
    append_keys(result.found, key, 0, 1);
  }
  return result;
}

}  // namespace hashflood::detail::checking
