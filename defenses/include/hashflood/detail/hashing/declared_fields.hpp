#pragma once

#include <concepts>
#include <type_traits>

#include <hashflood/secret.hpp>

// What a key type has declared of `hashflood_fields`, the customisation point.
//
// The answer can change while a file is compiled. A friend with an `auto` result cannot be called until the
// outermost class around it is complete, and a free function may follow the class that holds the table. The
// compiler remembers the first answer that it gave. So `has_fields` may be asked only inside the body of a
// function template, which is compiled at the end of the file: never for a member's type, a base class or a
// constraint. Those ask `declares_fields<Key, early>`, which is remembered apart.
struct hashflood_global_scope;

namespace hashflood::detail {

template <class Key>
concept has_fields = requires(const Key& key) { hashflood_fields(key); };

struct early;
struct late;

/// The result of the overloads below. Each is a rival that loses to the declarations which it looks for.
struct rival_won {};

namespace any_declaration {

struct any_argument {
  template <class Argument>
  any_argument(Argument&&);  // NOLINT(bugprone-forwarding-reference-overload): never called.
};

rival_won hashflood_fields(any_argument);

template <class Argument, class When>
inline constexpr bool exists = !requires(Argument argument) {
  { hashflood_fields(static_cast<Argument&&>(argument)) } -> std::same_as<rival_won>;
};

}  // namespace any_declaration

namespace exact_declaration {

template <class Key>
rival_won hashflood_fields(const Key&);

template <class Key>
inline constexpr bool exists = !requires(const Key& key) {
  { hashflood_fields(key) } -> std::same_as<rival_won>;
};

}  // namespace exact_declaration

/// Holds even where the function cannot be called, or not yet.
template <class Key, class When>
concept declares_fields = any_declaration::exists<Key&, When> || any_declaration::exists<Key&&, When>;

/// The function is for `Key` itself, and not for a base class.
template <class Key>
concept has_own_fields = has_fields<Key> && exact_declaration::exists<Key>;

struct fields_member {
  int hashflood_fields;
};

// The further arguments lead argument-dependent lookup to two places where people declare the function for
// another's type.

template <class Key, class Global = hashflood_global_scope*, class InHashflood = secret_source*>
struct converts_to {
  template <std::same_as<Key> Same>
  operator const Same&() const;
};

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wnon-virtual-dtor"
template <class Key, class Global = hashflood_global_scope*, class InHashflood = secret_source*>
struct derives_from : Key, fields_member {};
#pragma GCC diagnostic pop

template <class Key>
concept can_be_base = std::is_class_v<Key> && !std::is_final_v<Key> && !std::has_virtual_destructor_v<Key>;

namespace base_declaration {

template <class = void>
rival_won hashflood_fields(const fields_member&);

/// Unlike a conversion, a derived class also fits a function template.
template <class Key>
inline constexpr bool exists = !requires(const derives_from<Key>& key) {
  { hashflood_fields(key) } -> std::same_as<rival_won>;
};

}  // namespace base_declaration

template <class Key>
concept declares_fields_elsewhere =
    // A template that takes everything would take these stand-ins too, and fail on them.
    !exact_declaration::exists<converts_to<Key>> &&
    (any_declaration::exists<converts_to<Key>, late> || (can_be_base<Key> && base_declaration::exists<Key>));

/// In a class that can be derived from, the name turns ambiguous for any kind of member, a private one too.
template <class Key>
concept declares_fields_member = requires(Key& key) { key.hashflood_fields(); } || requires(Key& key) {
  Key::hashflood_fields(key);
} || (can_be_base<Key> && !requires { &derives_from<Key>::hashflood_fields; });

/// Something of that name is meant for `Key`, but cannot be called as `hashflood_fields(const Key&)`.
template <class Key>
concept has_unusable_fields =
    (std::is_class_v<Key> || std::is_enum_v<Key>)&&!has_fields<Key> &&
    (declares_fields<Key, late> || declares_fields_elsewhere<Key> || declares_fields_member<Key>);

}  // namespace hashflood::detail
