#pragma once

#include "check/table/worker.hpp"

namespace hashflood::detail::checking {

/// Carries out the job's script. Ends the process when the job reaches its limit of work.
worker_answer play_script(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                          job_figures& figures);

}  // namespace hashflood::detail::checking
