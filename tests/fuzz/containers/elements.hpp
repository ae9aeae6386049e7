#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

#include "script.hpp"

// Keys and values that throw, that cannot be copied, and that call back into their container. Each stands for
// a number, which is what the standard twin holds.
namespace hashflood::test {

/// Each runs at most once, in the next constructor or destructor of an element that is meant for a container.
struct callbacks {
  static inline std::function<void()> in_constructor;
  static inline std::function<void()> in_destructor;

  static void run(std::function<void()>& callback) {
    if (callback) {
      std::exchange(callback, nullptr)();
    }
  }
};

/// The argument from which a container makes an element.
struct recipe {
  double number;

  explicit operator double() const { return number; }
};

enum class mobility { safe_move, throwing_move, move_only };

template <mobility Mobility>
class tricky {
 public:
  /// A key to look up, which calls nothing back.
  explicit tricky(double number = 0) : number_(std::make_unique<double>(number)) { ++stage::live_objects; }

  tricky(recipe made) : number_(std::make_unique<double>(made.number)), calls_back_(true) {
    stage::step();
    callbacks::run(callbacks::in_constructor);
    ++stage::live_objects;
  }

  tricky(const tricky& other)
    requires(Mobility != mobility::move_only)
      : tricky((stage::step(), static_cast<double>(other))) {
    calls_back_ = other.calls_back_;
  }

  // NOLINTNEXTLINE(performance-noexcept-move-constructor,bugprone-exception-escape): the point of the type.
  tricky(tricky&& other) noexcept(Mobility != mobility::throwing_move) {
    if constexpr (Mobility == mobility::throwing_move) {
      stage::step();
    }
    swap_with(other);
    ++stage::live_objects;
  }

  tricky& operator=(tricky&& other) noexcept {
    swap_with(other);
    return *this;
  }

  // NOLINTNEXTLINE(bugprone-exception-escape): a difference found in a callback ends the run, as it should.
  ~tricky() {
    if (calls_back_) {
      callbacks::run(callbacks::in_destructor);
    }
    --stage::live_objects;
  }

  explicit operator double() const {
    require(number_ != nullptr, "an element was used after it was moved from");
    return *number_;
  }

  friend double hashflood_fields(const tricky& key) { return stage::step(), static_cast<double>(key); }
  friend bool operator==(const tricky& left, const tricky& right) {
    return hashflood_fields(left) == static_cast<double>(right);
  }
  friend bool operator<(const tricky& left, const tricky& right) {
    return hashflood_fields(left) < static_cast<double>(right);
  }

 private:
  void swap_with(tricky& other) noexcept {
    number_.swap(other.number_);
    std::swap(calls_back_, other.calls_back_);
  }

  std::unique_ptr<double> number_;  // On the heap, so that AddressSanitizer sees any misuse.
  bool calls_back_ = false;
};

/// The argument from which a container makes an `Element`.
template <class Element>
auto argument_for(double number) {
  if constexpr (std::is_arithmetic_v<Element>) {
    return static_cast<Element>(number);
  } else {
    return recipe{number};
  }
}

template <class Item>
struct failing_allocator {
  using value_type = Item;

  failing_allocator() = default;
  template <class Other>
  failing_allocator(const failing_allocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    stage::step();
    ++stage::live_objects;
    return std::allocator<Item>().allocate(count);
  }
  void deallocate(Item* items, std::size_t count) {
    --stage::live_objects;
    std::allocator<Item>().deallocate(items, count);
  }
  friend bool operator==(failing_allocator, failing_allocator) = default;
};

}  // namespace hashflood::test
