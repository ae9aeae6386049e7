#pragma once

#include "check/table/worker.hpp"

namespace hashflood::detail::checking {

/// Carries out the job's script. Ends the process when the job reaches its limit of work.
job_values play_script(const job& task, const table_setup& setup, std::unique_ptr<table_instance> table,
                       job_memory& memory);

}  // namespace hashflood::detail::checking
