#include "check/table/restart.hpp"

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <map>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <hashflood/detail/catalogue.hpp>

#include "check/process/wire.hpp"
#include "check/table/test_arguments.hpp"

namespace hashflood::detail::checking {

namespace {

constexpr const char* host_variable = "HASHFLOOD_HOST";

std::string folder_now() {
  std::error_code ignored;
  return std::filesystem::current_path(ignored);
}

// Taken before main(), which may leave the folder that its arguments are relative to.
const std::string first_folder = folder_now();

/// The checks of the running test so far.
struct test_history {
  test_scope scope;
  std::map<std::string, std::size_t> calls;
  std::vector<std::string> names;
  std::vector<std::string> reports;
};

test_history& history() {
  static test_history so_far;
  return so_far;
}

template <class Wire, class Report>
void transfer_report(Wire& wire, Report& report) {
  wire(report.result, report.text, report.tried, report.attack, report.workload, report.keys, report.cost,
       report.control_cost, report.exponent, report.key_file, report.bounded_slowdown, report.cause,
       report.remedy, report.basis, report.not_tried);
}

struct host_briefing {
  int orders = -1;
  int answers = -1;
  std::string test{};
  std::string wanted{};
  std::vector<std::string> names{};
  std::vector<std::string> reports{};
};

/// The variable names the parent, so that a program which the test starts does not take it for its own.
std::optional<host_briefing> read_briefing() {
  const char* variable = std::getenv(host_variable);
  host_briefing told;
  int parent = 0;
  if (variable == nullptr || std::sscanf(variable, "%d %d %d", &parent, &told.orders, &told.answers) != 3 ||
      parent != getppid()) {
    return std::nullopt;
  }
  const std::optional<std::string> message = receive_message(told.orders, std::nullopt);
  if (!message) {
    _exit(EXIT_FAILURE);
  }
  wire_reader{*message}(told.test, told.wanted, told.names, told.reports);
  return told;
}

/// Without what would shard the one test away, or overwrite the files of the original run.
std::vector<std::string> fresh_environment(const std::string& test) {
  std::vector<std::string> variables;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string_view variable = *each;
    constexpr std::array dropped{"GTEST_", "TEST_PREMATURE_EXIT_FILE=", "XML_OUTPUT_FILE=", host_variable,
                                 debuginfod_variable};
    if (std::none_of(dropped.begin(), dropped.end(),
                     [&](const char* start) { return variable.starts_with(start); })) {
      variables.emplace_back(variable);
    }
  }
  if (!test.empty()) {
    variables.insert(variables.end(), {"GTEST_FILTER=" + test, "GTEST_ALSO_RUN_DISABLED_TESTS=1"});
  }
  return variables;
}

std::vector<std::string> own_words() {
  std::vector<std::string> words = read_process_words(getpid(), "cmdline");
  words.resize(std::max<std::size_t>(words.size(), 1));
  return words;
}

std::string own_path() {
  std::error_code failure;
  const std::string program = std::filesystem::read_symlink("/proc/self/exe", failure);
  return failure ? own_words().front() : program;
}

}  // namespace

check_call::check_call(const table_maker& subject, const check_options& options) : scope_(running_test()) {
  const std::vector<std::string> words = own_words();
  arguments_ = options.fresh_arguments.value_or(arguments_for(scope_, {words.begin() + 1, words.end()}));
  if (history().scope.name != scope_.name || history().scope.started != scope_.started) {
    history() = {.scope = scope_, .calls = {}, .names = {}, .reports = {}};
  }
  // A fresh process leaves out the other tests, which it cannot count unless a framework names them.
  const std::string kind =
      join(options.fresh_arguments.value_or(std::vector<std::string>()), " ") + subject.identity;
  name_ = fmt::format("{} {}", history().calls[kind]++, kind);
}

std::optional<check_report> check_call::take_over(const table_setup& setup) const {
  static const std::optional<host_briefing> told = read_briefing();
  if (!told) {
    return std::nullopt;
  }
  if (scope_.name == told->test && name_ == told->wanted) {
    serve_jobs(setup, told->orders, told->answers);
  }
  check_report report{.text = "could not measure: this process was started for another check\n"};
  const auto known = std::find(told->names.begin(), told->names.end(), name_);
  if (scope_.name == told->test && known != told->names.end()) {
    wire_reader read(told->reports[static_cast<std::size_t>(known - told->names.begin())]);
    transfer_report(read, report);
  }
  return report;
}

void check_call::remember(const check_report& report) const {
  wire_writer write;
  transfer_report(write, report);
  history().names.push_back(name_);
  history().reports.push_back(write.take_bytes());
}

std::unique_ptr<host> check_call::start_fresh_host(std::vector<std::string> wrapper) const {
  // The link reaches this program even after its file has been replaced.
  const std::string program = wrapper.empty() ? "/proc/self/exe" : wrapper.front();
  std::vector<std::string> words = std::move(wrapper);
  words.push_back(words.empty() ? own_words().front() : own_path());
  words.insert(words.end(), arguments_.begin(), arguments_.end());
  std::vector<std::string> variables = fresh_environment(scope_.name);
  return std::make_unique<host>([&](int orders, int answers) {
    variables.push_back(fmt::format("{}={} {} {}", host_variable, getppid(), orders, answers));
    fcntl(orders, F_SETFD, 0);
    fcntl(answers, F_SETFD, 0);
    if (first_folder.empty() || chdir(first_folder.c_str()) == 0) {
      execve(program.c_str(), pointers_to(words).data(), pointers_to(variables).data());
    }
  });
}

std::string check_call::briefing() const {
  return wire_writer()(scope_.name, name_, history().names, history().reports).take_bytes();
}

std::string check_call::command() const {
  std::vector<std::string> words = arguments_;
  words.insert(words.begin(), own_path());
  std::transform(words.begin(), words.end(), words.begin(), shell_word);
  return join(words, " ");
}

}  // namespace hashflood::detail::checking
