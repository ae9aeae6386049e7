#pragma once

#include "command.hpp"

namespace hashflood::cli {

command demo_command();
command trace_command();
command list_command();
command generate_command();
command hash_command();
command analyze_command();
command run_command();
command verify_command();
command check_command();
command survey_command();
command bench_command();
command report_command();

}  // namespace hashflood::cli
