#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <new>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <hashflood/detail/check/table_instance.hpp>

// Turns a table, a few lambdas, a hash function or a parser into a `table_maker`. Each is described by an
// "access" type, whose member functions exist only for what the subject can do.
namespace hashflood::detail {

template <class Key>
concept byte_string = std::constructible_from<Key, const char*, std::size_t> &&
                      requires(const Key& key) { std::string(key.data(), key.size()); };

/// Such as `std::wstring`. Each byte of a key becomes one unit.
template <class Key>
concept wide_string =
    !byte_string<Key> && std::same_as<Key, std::basic_string<typename Key::traits_type::char_type>>;

template <class Key>
concept string_key = byte_string<Key> || wide_string<Key>;

template <class Key>
concept wide_integer = std::same_as<Key, __uint128_t> || std::same_as<Key, __int128_t>;

template <class Key>
concept checkable_key =
    std::is_arithmetic_v<Key> || std::is_enum_v<Key> || wide_integer<Key> || string_key<Key>;

template <checkable_key Key>
struct key_codec {
  using pattern = std::conditional_t<sizeof(Key) == 4, std::uint32_t, std::uint64_t>;
  using real = std::conditional_t<sizeof(Key) == 4, float, double>;

  static constexpr key_form form() {
    if constexpr (string_key<Key>) {
      return key_form::string;
    } else if constexpr (std::is_floating_point_v<Key>) {
      return key_form::floating_point;
    } else {
      return std::is_signed_v<Key> || std::same_as<Key, __int128_t> ? key_form::signed_integer
                                                                    : key_form::unsigned_integer;
    }
  }

  static constexpr unsigned bits = 8 * (std::is_floating_point_v<Key> ? sizeof(real) : sizeof(Key));
  using list = std::conditional_t<string_key<Key>, string_keys, integer_keys>;

  static decltype(auto) decode(const typename list::value_type& key) {
    if constexpr (std::same_as<Key, std::string>) {
      return key;
    } else if constexpr (wide_string<Key>) {
      Key units(key.size(), {});
      std::transform(key.begin(), key.end(), units.begin(), [](unsigned char byte) { return byte; });
      return units;
    } else if constexpr (byte_string<Key>) {
      return Key(key.data(), key.size());
    } else if constexpr (std::is_floating_point_v<Key>) {
      return static_cast<Key>(std::bit_cast<real>(static_cast<pattern>(key)));
    } else {
      return static_cast<Key>(key);
    }
  }

  static typename list::value_type encode(const Key& key) {
    if constexpr (string_key<Key>) {
      std::string bytes(key.size(), '\0');
      std::transform(key.data(), key.data() + key.size(), bytes.begin(),
                     [](auto unit) { return static_cast<char>(unit); });
      return bytes;
    } else if constexpr (std::is_floating_point_v<Key>) {
      return std::bit_cast<pattern>(static_cast<real>(key));
    } else {
      return static_cast<uint128>(key) & wide_mask(bits);
    }
  }
};

/// Whether an insertion took the key. Only a `bool`, alone or beside an iterator, can say that it did not.
template <class Insert>
bool took_key(Insert insert) {
  using result = decltype(insert());
  if constexpr (std::same_as<result, bool>) {
    return insert();
  } else if constexpr (!std::is_reference_v<result> && requires {
                         { insert().second } -> std::same_as<bool&&>;
                       }) {
    return insert().second;
  } else {
    static_cast<void>(insert());
    return true;
  }
}

template <class Key, class Access>
consteval checking::subject_abilities abilities_of() {
  checking::subject_abilities can;
  can.finds = requires(Access access, const Key key) { access.find(key); };
  can.erases = requires(Access access, const Key key) { access.erase(key); };
  can.iterates = requires(Access access, void (*visit)(const Key&)) { access.for_each(visit); };
  can.hashes = requires(Access access, const Key key) { access.hash(key); };
  can.counts_buckets = requires(Access access) { access.bucket_count(); };
  can.sizes_buckets = requires(Access access, const Key key) { access.bucket_size(key); };
  can.parses = requires(Access access, const std::vector<Key> keys) { access.parse(keys); };
  return can;
}

template <checkable_key Key, class Access>
class adapted_instance final : public table_instance {
  using codec = key_codec<Key>;

 public:
  static constexpr checking::subject_abilities can = abilities_of<Key, Access>();

  template <class... Parts>
  explicit adapted_instance(Parts&... parts) : access_(parts...) {}

  void execute(const key_list& keys, std::span<table_call> calls, const work_meter& meter) override {
    const auto& list = std::get<typename codec::list>(keys);
    for (table_call& call : calls) {
      if constexpr (can.parses) {
        std::vector<Key> all;
        all.reserve(list.size());
        for (const auto& key : list) {
          all.push_back(codec::decode(key));
        }
        measure(call, meter, [&] { return took_key([&] { return access_.parse(all); }); });
      } else {
        perform(call, codec::decode(list[call.key]), meter);
      }
    }
  }

  key_list contents() override {
    typename codec::list keys;
    if constexpr (can.iterates) {
      access_.for_each([&](const Key& key) { keys.push_back(codec::encode(key)); });
    }
    return keys;
  }

 private:
  template <class Operation>
  static void measure(table_call& call, const work_meter& meter, Operation operation) {
    const std::uint64_t before = meter.read();
    try {
      const bool yes = operation();
      call.value = meter.read() - before;
      call.answer = yes ? call_answer::yes : call_answer::no;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (...) {
      call.value = meter.read() - before;
      call.answer = call_answer::threw;
    }
  }

  void perform(table_call& call, const Key& key, const work_meter& meter) {
    if (call.op == table_op::hash) {
      if constexpr (can.hashes) {
        call.value = static_cast<std::uint64_t>(access_.hash(key));
      }
    } else if (call.op == table_op::count_buckets) {
      if constexpr (can.counts_buckets) {
        call.value = static_cast<std::uint64_t>(access_.bucket_count());
      }
    } else if constexpr (can.finds) {
      operate(call, key, meter);
    }
  }

  void operate(table_call& call, const Key& key, const work_meter& meter) {
    if (call.op == table_op::insert) {
      measure(call, meter, [&] { return access_.insert(key); });
    } else if (call.op == table_op::find) {
      measure(call, meter, [&] { return access_.find(key); });
    } else if constexpr (can.erases) {
      measure(call, meter, [&] { return access_.erase(key), true; });
    }
    if constexpr (can.sizes_buckets) {
      if (meter.takes_bucket_sizes) {
        call.value = 1 + static_cast<std::uint64_t>(access_.bucket_size(key));
      }
    }
  }

  Access access_;
};

/// The parts are borrowed for as long as the check runs.
template <checkable_key Key, class Access, class... Parts>
table_maker subject_of(Parts&... parts) {
  using instance = adapted_instance<Key, Access>;
  return {.identity = static_cast<const char*>(__PRETTY_FUNCTION__),
          .form = key_codec<Key>::form(),
          .bits = key_codec<Key>::bits,
          .can = instance::can,
          .make = [&parts...] { return std::unique_ptr<table_instance>(new instance(parts...)); }};
}

}  // namespace hashflood::detail
