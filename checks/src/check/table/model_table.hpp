#pragma once

#include <memory>

#include <hashflood/detail/check/table_instance.hpp>

namespace hashflood::detail::checking {

/// A chained table around a hash function alone, which counts its own work.
std::unique_ptr<table_instance> model_table(std::unique_ptr<table_instance> hasher, bool compares);

}  // namespace hashflood::detail::checking
