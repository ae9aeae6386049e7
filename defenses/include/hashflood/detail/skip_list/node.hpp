#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace hashflood::detail {

struct skip_link;

/// A node's neighbours on one upper level. Null stands for the list itself, at either end.
struct skip_lane {
  skip_link* previous = nullptr;
  skip_link* next = nullptr;
};

/// A node's place in the bottom level: a ring in key order, closed by a link that the list holds. The node's
/// lanes lie just before it in memory, the lowest nearest, so links need not know the type of the value.
struct skip_link {
  skip_link* previous = this;
  skip_link* next = this;
  unsigned lane_count = 0;

  skip_lane& lane(unsigned level) { return *(reinterpret_cast<skip_lane*>(this) - 1 - level); }
};

template <class Value>
class skip_node : public skip_link {
 public:
  struct deleter {
    void operator()(skip_node* node) const noexcept {
      void* memory = reinterpret_cast<std::byte*>(node) - lane_bytes(node->lane_count);
      node->~skip_node();
      release{}(memory);
    }
  };
  using owner = std::unique_ptr<skip_node, deleter>;

  template <class... Args>
  static owner make(unsigned height, Args&&... args) {
    const std::size_t offset = lane_bytes(height - 1);
    std::unique_ptr<void, release> memory(
        ::operator new(offset + sizeof(skip_node), std::align_val_t{alignof(skip_node)}));
    std::byte* place = static_cast<std::byte*>(memory.get()) + offset;
    std::uninitialized_value_construct_n(reinterpret_cast<skip_lane*>(place) - (height - 1), height - 1);
    owner node(::new (place) skip_node(height - 1, std::forward<Args>(args)...));
    static_cast<void>(memory.release());
    return node;
  }

  Value& value() { return value_; }

 private:
  struct release {
    void operator()(void* memory) const noexcept {
      ::operator delete(memory, std::align_val_t{alignof(skip_node)});
    }
  };

  static std::size_t lane_bytes(unsigned lanes) {
    return (lanes * sizeof(skip_lane) + alignof(skip_node) - 1) / alignof(skip_node) * alignof(skip_node);
  }

  template <class... Args>
  explicit skip_node(unsigned lanes, Args&&... args) : value_(std::forward<Args>(args)...) {
    lane_count = lanes;
  }

  Value value_;
};

/// `Value` is const for a const_iterator.
template <class Value>
class skip_iterator {
 public:
  using iterator_category = std::bidirectional_iterator_tag;
  using value_type = std::remove_const_t<Value>;
  using difference_type = std::ptrdiff_t;
  using pointer = Value*;
  using reference = Value&;

  skip_iterator() = default;
  explicit skip_iterator(skip_link* link) : link_(link) {}
  template <std::same_as<value_type> Mutable>
    requires std::is_const_v<Value>
  skip_iterator(skip_iterator<Mutable> other) : link_(link_of(other)) {}

  reference operator*() const { return static_cast<skip_node<value_type>*>(link_)->value(); }
  pointer operator->() const { return std::addressof(**this); }

  skip_iterator& operator++() { return *this = skip_iterator(link_->next); }
  skip_iterator& operator--() { return *this = skip_iterator(link_->previous); }
  skip_iterator operator++(int) { return std::exchange(*this, skip_iterator(link_->next)); }
  skip_iterator operator--(int) { return std::exchange(*this, skip_iterator(link_->previous)); }

  friend bool operator==(skip_iterator, skip_iterator) = default;
  friend skip_link* link_of(skip_iterator position) { return position.link_; }

 private:
  skip_link* link_ = nullptr;
};

}  // namespace hashflood::detail
