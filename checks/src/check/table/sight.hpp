#pragma once

#include <hashflood/detail/check/adversary.hpp>

namespace hashflood::detail::checking {

/// Whether the meter sees the table's own work. What it counts of the test's loop or of a callback depends
/// only on the key at hand, but the work of a table also depends on the keys that came before.
bool meter_sees_table(const adversary& attacker);

}  // namespace hashflood::detail::checking
