#pragma once

// Compile-time warnings. They stay warnings under -Werror, so that released programs compile, and they show
// even where hashflood is installed among the system headers. GCC hides every warning there, so the line
// marker below makes this an ordinary header again. It is allowed without a complaint only in a system
// header.
#ifndef __clang__
#pragma GCC system_header
// clang-format off
# 10 __FILE__
// clang-format on
#endif

#pragma GCC diagnostic push
#ifdef __clang__
#pragma clang diagnostic ignored "-Wgcc-compat"
#pragma clang diagnostic warning "-Wuser-defined-warnings"
#define HASHFLOOD_WARNING(message) __attribute__((diagnose_if(true, message, "warning")))
#else
#pragma GCC diagnostic warning "-Wdeprecated-declarations"
#define HASHFLOOD_WARNING(message) __attribute__((deprecated(message)))
#endif

namespace hashflood::detail {

template <class Key>
HASHFLOOD_WARNING(
    "hashflood: this key has members or an == of its own, but only its base class, elements or value are "
    "hashed. "
    "Declare "
    "hashflood_fields(const T&) for it, returning std::tie of all that its == compares")
constexpr bool check_equality_of() {
  return true;
}

template <class Key>
HASHFLOOD_WARNING(
    "hashflood: this key's hashflood_fields is not used. Declare exactly one, as a friend or in the key's "
    "own "
    "namespace, with a const reference as its parameter and with its body in sight")
constexpr bool check_fields_of() {
  return true;
}

template <class Key>
constexpr bool warn_of_equality() {
  return check_equality_of<Key>();
}

template <class Key>
constexpr bool warn_of_unusable_fields() {
  return check_fields_of<Key>();
}

}  // namespace hashflood::detail

#undef HASHFLOOD_WARNING
#pragma GCC diagnostic pop
