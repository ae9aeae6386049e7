#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <hashflood/detail/check/key_schema.hpp>
#include <hashflood/error.hpp>
#include <hashflood/keys.hpp>

// Values as bytes, between two processes of one executable.
namespace hashflood::detail::checking {

class wire_writer {
 public:
  template <class... Values>
  wire_writer& operator()(const Values&... values) {
    (put(values), ...);
    return *this;
  }

  /// Leaves the writer empty.
  std::string take_bytes() { return std::exchange(bytes_, {}); }

 private:
  template <class Plain>
    requires std::is_trivially_copyable_v<Plain>
  void put(const Plain& value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  void put(const std::string& text) {
    put(text.size());
    bytes_ += text;
  }
  template <class Item>
  void put(const std::vector<Item>& items) {
    put(items.size());
    if constexpr (std::is_trivially_copyable_v<Item>) {
      bytes_.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
    } else {
      for (const Item& item : items) {
        put(item);
      }
    }
  }
  void put(const key_list& keys) {
    // Growing in steps would copy a large list several times. What follows the keys is small.
    bytes_.reserve(bytes_.size() + key_bytes(keys) + key_count(keys) * sizeof(std::size_t) + 256);
    put(kind_of(keys));
    std::visit([this](const auto& list) { put(list); }, keys);
  }

  std::string bytes_;
};

class wire_reader {
 public:
  explicit wire_reader(std::string_view bytes) : rest_(bytes) {}

  /// Throws `measurement_error` when the bytes run out.
  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  bool done() const { return rest_.empty(); }

 private:
  std::string_view take(std::size_t size) {
    if (size > rest_.size()) {
      throw measurement_error("a child process sent half a message");
    }
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }
  template <class Plain>
    requires std::is_trivially_copyable_v<Plain>
  void get(Plain& value) {
    std::memcpy(static_cast<void*>(&value), take(sizeof value).data(), sizeof value);
  }
  std::size_t get_size() {
    std::size_t size = 0;
    get(size);
    return size;
  }
  void get(std::string& text) { text = take(get_size()); }
  template <class Item>
  void get(std::vector<Item>& items) {
    items.resize(get_size());
    if constexpr (std::is_trivially_copyable_v<Item>) {
      take(items.size() * sizeof(Item))
          .copy(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
    } else {
      for (Item& item : items) {
        get(item);
      }
    }
  }
  void get(key_list& keys) {
    key_kind kind{};
    get(kind);
    keys = kind == key_kind::string ? key_list(string_keys{}) : key_list(integer_keys{});
    std::visit([this](auto& list) { get(list); }, keys);
  }

  std::string_view rest_;
};

}  // namespace hashflood::detail::checking
