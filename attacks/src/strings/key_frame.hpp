#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include <hashflood/experiment_seed.hpp>
#include <hashflood/key_rules.hpp>

namespace hashflood::detail {

inline int byte_value(char byte) { return static_cast<unsigned char>(byte); }

/// The bytes that an attack may choose from.
class letter_set {
 public:
  explicit letter_set(std::string ascending_letters);

  const std::string& letters() const { return letters_; }
  std::size_t size() const { return letters_.size(); }
  double bits_per_letter() const;
  int lowest() const { return byte_value(letters_.front()); }
  int span() const { return byte_value(letters_.back()) - lowest(); }

  bool holds(int byte) const { return byte >= 0 && byte < 256 && held_[static_cast<std::size_t>(byte)]; }
  /// Whether it holds each of the low `bytes` bytes.
  bool holds_word(std::uint64_t word, std::size_t bytes) const;
  /// Whether two letters differ by this much.
  bool has_difference(int difference) const;

  char random_letter(replay_source& random) const;
  /// A random letter c for which c + difference is a letter too; `has_difference` must hold.
  char random_letter_below(int difference, replay_source& random) const;

 private:
  std::string letters_;
  std::array<bool, 256> held_{};
  std::array<bool, 256> differences_{};
};

/// Key rules as a construction sees them: a fixed head, a body to fill with letters, and a fixed tail.
class key_frame {
 public:
  explicit key_frame(key_rules rules);

  const letter_set& alphabet() const { return alphabet_; }
  const key_rules& rules() const { return rules_; }
  /// Where the body starts.
  std::size_t start() const { return rules_.prefix.size(); }
  std::size_t shortest_body() const;
  std::size_t longest_body() const { return rules_.max_length - fixed_bytes(); }
  /// The bytes that a body can have from `offset` in the key.
  std::size_t room_from(std::size_t offset) const;
  /// The length of the shortest key whose body reaches `end`.
  std::size_t length_to(std::size_t end) const;

  /// The alphabet and any limit of length, as flags for a message.
  std::string narrowing_rules() const;

  /// The shortest key whose body reaches `end`, filled with random letters.
  std::string blank(std::size_t end, replay_source& random) const;

 private:
  std::size_t fixed_bytes() const { return rules_.prefix.size() + rules_.suffix.size(); }

  key_rules rules_;
  letter_set alphabet_;
};

}  // namespace hashflood::detail
