#pragma once

#include "check/program/program_record.hpp"

namespace hashflood::detail::checking {

program_digest digest_of(const metered_program& program, const program_findings& findings);

}  // namespace hashflood::detail::checking
