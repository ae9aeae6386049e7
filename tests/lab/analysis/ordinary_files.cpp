#include "lab/analysis/ordinary_files.hpp"

#include <array>
#include <functional>
#include <string>

#include <fmt/format.h>

#include <hashflood/experiment_seed.hpp>

#include "defenses/guarded/ordinary_key_kinds.hpp"

namespace hashflood::test {
namespace {

using key_maker = std::function<std::string(std::uint64_t index)>;

class file_drawer {
 public:
  explicit file_drawer(std::size_t number) : source_(experiment_seed{number}), start_(source_.next()) {}

  key_maker numbers(std::size_t kind) {
    const auto spelt = [](auto number_of) -> key_maker {
      return [number_of](std::uint64_t index) { return std::to_string(number_of(index)); };
    };
    const std::uint64_t now = 1'700'000'000 + start_ % 50'000'000;
    const auto period = pick<std::uint64_t>({1, 5, 10, 15, 30, 60, 300, 600, 900, 3'600, 86'400, 604'800});
    const auto unit = pick<std::uint64_t>({1, 1'000, 1'000'000, 1'000'000'000});
    const auto size = pick<std::uint64_t>({8, 16, 24, 48, 64, 208, 1'024, 4'096});
    const std::array makers{
        spelt([this](std::uint64_t) { return source_.next(); }),
        spelt([this](std::uint64_t) { return static_cast<std::int32_t>(source_.next()); }),
        spelt([this, range = 1'000 + start_ % 1'000'000](std::uint64_t) { return below(range); }),
        spelt([first = start_ % pick<std::uint64_t>({2, 1'000'000, 1ULL << 50})](std::uint64_t index) {
          return first + index;
        }),
        spelt([this](std::uint64_t) { return running_ += 1 + below(1 + start_ % 4); }),
        spelt([=](std::uint64_t index) { return (now - now % period + index * period) * unit; }),
        spelt([=, this](std::uint64_t) { return (now + below(10'000) * period) * unit; }),
        spelt([=, this](std::uint64_t) { return now * 1'000 + (running_ += below(2'000)); }),
        spelt([=](std::uint64_t index) { return 0x7F3A00000000 + index * size; }),
        spelt([=, this](std::uint64_t) { return 0x55D000000000 + below(1'000'000) * size; }),
        spelt(
            [this](std::uint64_t) { return 0x0A000001 + (below(40) << 16) + (below(3) << 8) + below(254); }),
        spelt([=, this](std::uint64_t) {
          return (now + (running_ += 1 + below(99))) << 22 | below(1 + start_ % 8) << 12;
        }),
        spelt([this](std::uint64_t) { return below(3) == 0 ? below(5'000) * 4'096 : below(20'000'000); }),
        spelt([](std::uint64_t index) { return index / 100 << 32 | index % 100; })};
    return makers.at(kind);
  }

  key_maker texts(std::size_t kind) {
    const auto prefix = pick<std::string>({"user", "user_", "session:", "id-", "k", "order/2026/"});
    const std::array<key_maker, 14> makers{
        [this](std::uint64_t index) { return uuid_key(start_ % 1'000, index); },
        [this](std::uint64_t index) { return word_key(start_ % 1'000, index); },
        [this](std::uint64_t) { return letters(3 + below(8)); },
        [=](std::uint64_t index) { return prefix + std::to_string(index); },
        [=](std::uint64_t index) { return fmt::format("{}{:08}", prefix, index); },
        [this](std::uint64_t index) {
          return fmt::format("/srv/{}/{}/{}", word_key(0, below(30)), word_key(0, index),
                             pick<std::string>({"index.html", "main.css"}));
        },
        [this](std::uint64_t index) {
          return fmt::format("/api/v1/users/{}/orders?page={}", index, below(9));
        },
        [](std::uint64_t index) {
          return fmt::format("10.{}.{}.{}", index >> 16, index >> 8 & 0xFF, index & 0xFF);
        },
        [this](std::uint64_t) {
          return fmt::format("{}.{}.{}.{}", below(224), below(256), below(256), below(256));
        },
        [this](std::uint64_t index) { return fmt::format("2001:db8:{:x}::{:x}", below(16), index); },
        [this](std::uint64_t index) {
          return fmt::format("{0}{1}@{0}{1}.example", letters(below(2)), index);
        },
        [this](std::uint64_t) {
          const std::uint64_t second = running_ += 1 + below(1 + start_ % 60);
          return fmt::format("2026-01-{:02}T{:02}:{:02}:{:02}Z", 1 + second / 86'400, second / 3'600 % 24,
                             second / 60 % 60, second % 60);
        },
        [](std::uint64_t index) { return fmt::format("{},{}", index / 70, index % 70); },
        [](std::uint64_t index) { return fmt::format("caf\xC3\xA9-{:04x}", index); }};
    return makers.at(kind);
  }

 private:
  std::uint64_t below(std::uint64_t bound) { return source_.next() % bound; }

  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return std::data(items)[below(items.size())];
  }

  std::string letters(std::size_t count) {
    std::string word;
    while (word.size() < count) {
      word += static_cast<char>('a' + below(26));
    }
    return word;
  }

  replay_source source_;
  std::uint64_t start_;
  std::uint64_t running_ = 0;
};

}  // namespace

string_keys ordinary_file(std::size_t number, std::size_t count) {
  file_drawer drawer(number);
  const std::size_t kind = number % ordinary_kinds;
  const key_maker make = kind % 2 == 0 ? drawer.numbers(kind / 2) : drawer.texts(kind / 2);
  string_keys keys;
  while (keys.size() < count) {
    keys.push_back(make(keys.size()));
  }
  return keys;
}

}  // namespace hashflood::test
