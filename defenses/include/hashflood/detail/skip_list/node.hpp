#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace hashflood::detail {

/// The bottom level of a skip list: a ring in key order, closed by a link that the list holds.
struct skip_ring {
  skip_ring* previous = this;
  skip_ring* next = this;
};

/// A node of height h is followed, in the same allocation, by its h − 1 links on the upper levels.
template <class Value>
class skip_node : public skip_ring {
 public:
  struct deleter {
    void operator()(skip_node* node) const noexcept {
      node->~skip_node();
      release{}(node);
    }
  };
  using owner = std::unique_ptr<skip_node, deleter>;

  /// The next node on one upper level, or none.
  struct lane {
    skip_node* next = nullptr;
  };

  template <class... Args>
  static owner make(unsigned height, Args&&... args) {
    std::unique_ptr<void, release> memory(::operator new(sizeof(skip_node) + (height - 1) * sizeof(lane),
                                                         std::align_val_t{alignof(skip_node)}));
    ::new (memory.get()) skip_node(height, std::forward<Args>(args)...);
    owner node(std::launder(static_cast<skip_node*>(memory.release())));
    std::uninitialized_value_construct_n(node->lanes(), height - 1);
    return node;
  }

  lane* lanes() { return reinterpret_cast<lane*>(this + 1); }
  unsigned lane_count() const { return height_ - 1; }

  Value value;

 private:
  struct release {
    void operator()(void* memory) const noexcept {
      ::operator delete(memory, std::align_val_t{alignof(skip_node)});
    }
  };

  template <class... Args>
  explicit skip_node(unsigned height, Args&&... args) : value(std::forward<Args>(args)...), height_(height) {}

  unsigned height_;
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
  explicit skip_iterator(skip_ring* link) : link_(link) {}
  template <std::same_as<value_type> Mutable>
    requires std::is_const_v<Value>
  skip_iterator(skip_iterator<Mutable> other) : link_(link_of(other)) {}

  reference operator*() const { return static_cast<skip_node<value_type>*>(link_)->value; }
  pointer operator->() const { return std::addressof(**this); }

  skip_iterator& operator++() { return *this = skip_iterator(link_->next); }
  skip_iterator& operator--() { return *this = skip_iterator(link_->previous); }
  skip_iterator operator++(int) { return std::exchange(*this, skip_iterator(link_->next)); }
  skip_iterator operator--(int) { return std::exchange(*this, skip_iterator(link_->previous)); }

  friend bool operator==(skip_iterator, skip_iterator) = default;
  friend skip_ring* link_of(skip_iterator position) { return position.link_; }

 private:
  skip_ring* link_ = nullptr;
};

}  // namespace hashflood::detail
