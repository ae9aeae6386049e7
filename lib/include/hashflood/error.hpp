#pragma once

#include <stdexcept>

namespace hashflood {

/// Bad usage or input. The message is one line that names the cause; the command exits 2.
class input_error : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The work could not be measured, so there is no verdict; the command exits 3.
class measurement_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace hashflood
