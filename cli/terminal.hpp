#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/progress.hpp>

namespace hashflood::cli {

/// Whether standard output is a terminal whose user has not turned colour off.
bool wants_colour();

bool reads_from_terminal();

/// Draws a bar on standard error if that is a terminal. The bar is wiped when the last copy goes, or by
/// `clear_progress`.
detail::progress_listener terminal_progress();

void clear_progress();

/// On standard error: wrapped for a terminal, and as one line for a program or a log.
void print_remark(std::string_view remark);

/// Remarks that are no part of the result, on standard error.
void print_notes(const std::vector<std::string>& notes);

}  // namespace hashflood::cli
