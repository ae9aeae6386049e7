#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>

#include <hashflood/detail/container_parts.hpp>
#include <hashflood/detail/guarded/control_group.hpp>

#include "twins.hpp"

namespace hashflood::test {

/// Runs a script on two containers, each beside its twin.
template <class Container>
class script_runner {
 public:
  static script_events run(script& choices) {
    stage::secrets = replay_source(experiment_seed{choices.below(256)});
    stage::live_objects = 0;
    const script_events events = script_runner(choices).run_to_the_end();
    require(stage::live_objects == 0, "an object was leaked, or destroyed twice");
    return events;
  }

 private:
  using subject = twins<Container>;
  static constexpr std::size_t most_elements = 1'000;

  explicit script_runner(script& choices) : choices_(choices) {}

  script_events run_to_the_end() {
    while (!choices_.has_ended()) {
      try {
        choices_.one_in(3) ? change_whole() : change_one();
      } catch (planned_failure) {
        ++events_.exceptions;
      }
      stage::steps_to_failure = -1;
      callbacks::in_constructor = callbacks::in_destructor = nullptr;
      require(main_.ours.size() == main_.standard.size(), "size");
      events_.most_elements = std::max(events_.most_elements, main_.ours.size());
    }
    main_.compare_contents();
    other_.compare_contents();
    if constexpr (!subject::is_ordered) {
      events_.rekeyings = main_.ours.rekey_count() + other_.ours.rekey_count();
    }
    return events_;
  }

  double choose_key() {
    const unsigned number = choices_.below(256);
    const bool takes_nan = !subject::is_ordered && !std::integral<typename subject::key_type>;
    return number >= 248 && takes_nan ? std::nan("") : number;
  }

  void maybe_plan_failure() {
    stage::steps_to_failure = choices_.one_in(4) ? long{choices_.below(256)} >> choices_.below(8) : -1;
  }

  /// The element's constructor or destructor changes the container, at its own key too.
  void maybe_plan_reentry(std::function<void()>& callback, double own_key) {
    if (choices_.one_in(3)) {
      callback = [this, own_key] {
        ++events_.reentries;
        stage::steps_to_failure = -1;
        for (unsigned calls = 1 + choices_.below(3); calls > 0; --calls) {
          const unsigned choice = choices_.below(4);
          if (choice == 0) {
            main_.erase(own_key, false);
          } else if (choice == 1) {
            main_.emplace(own_key, 1);
          } else if (choice == 2) {
            main_.erase(choose_key(), true);
          } else {
            insert_run();
          }
        }
      };
    }
  }

  void change_one() {
    const double key = choose_key();
    const double value = choices_.below(256);
    const unsigned operation = choices_.below(9);
    maybe_plan_failure();
    if (operation <= 1) {
      maybe_plan_reentry(callbacks::in_constructor, key);
      main_.emplace(key, value);
    } else if (operation <= 3) {
      maybe_plan_reentry(callbacks::in_constructor, key);
      main_.insert_if_absent(key, value, operation == 3);
    } else if (operation <= 5) {
      maybe_plan_reentry(callbacks::in_destructor, key);
      main_.erase(key, operation == 5);
    } else if (operation == 6) {
      main_.assign(key, value);
    } else if (operation == 7) {
      main_.move_element(key, choices_.one_in(2) ? main_ : other_);
    } else {
      main_.look_up(key);
    }
  }

  void change_whole() {
    switch (choices_.below(12)) {
      case 0:
        return main_.compare_contents();
      case 1:
        main_.ours.swap(other_.ours);
        return main_.standard.swap(other_.standard);
      case 2:
        maybe_plan_reentry(callbacks::in_destructor, 0);
        main_.standard.clear();
        return main_.ours.clear();
      case 3:
        maybe_plan_reentry(callbacks::in_destructor, 0);
        main_.standard = std::exchange(other_.standard, {});
        main_.ours = std::move(other_.ours);
        return;
      case 4:
        return copy();
      case 5:
        main_.ours.merge(other_.ours);
        return main_.standard.merge(other_.standard);
      case 6:
        return erase_many();
      case 7:
        return resize();
      case 8:
        return attack();
      default:
        maybe_plan_failure();
        return insert_run();
    }
  }

  void insert_run() {
    const double first = choose_key() * choices_.below(8);
    for (unsigned count = choices_.below(64); count > 0 && main_.ours.size() < most_elements; --count) {
      main_.emplace(first + count, count);
    }
  }

  void copy() {
    if constexpr (std::is_copy_constructible_v<typename Container::value_type>) {
      maybe_plan_failure();
      other_.ours = main_.ours;
      other_.standard = main_.standard;
      stage::steps_to_failure = -1;
      require((other_.ours == main_.ours) == (other_.standard == main_.standard), "==");
    }
  }

  void erase_many() {
    const auto goes = [step = 1 + choices_.below(32), keeps_few = choices_.one_in(2)](const auto& entry) {
      return (std::fmod(entry.first, step) == 0) != keeps_few;
    };
    const auto element_goes = [&goes](const auto& element) { return goes(subject::numbers_in(element)); };
    require(detail::erase_matching(main_.ours, element_goes) == std::erase_if(main_.standard, goes),
            "erase_if");
  }

  void resize() {
    if constexpr (!subject::is_ordered) {
      const std::size_t count = std::size_t{choices_.below(256)} << choices_.below(7);
      maybe_plan_failure();
      choices_.one_in(2) ? main_.ours.reserve(count) : main_.ours.rehash(count);
    }
  }

  /// Reads the secret, and aims keys at the first group until the table re-keys.
  void attack() {
    if constexpr (!subject::is_ordered) {
      constexpr std::size_t path_slots = Container::probe_bound * detail::group_slots;
      const std::size_t rekeyings = main_.ours.rekey_count();
      const long failure = choices_.one_in(2) ? long{choices_.below(256)} : -1;
      for (std::size_t tries = 0;
           tries < 4 * path_slots && main_.ours.rekey_count() == rekeyings &&
           main_.ours.size() < most_elements && main_.ours.bucket_count() < 2 * most_elements;
           ++tries) {
        const auto hash = main_.ours.hash_function();
        const std::size_t groups = std::max<std::size_t>(main_.ours.bucket_count() / detail::group_slots, 1);
        while (hash(subject::key(++last_aimed_key_)) % groups != 0) {
        }
        stage::steps_to_failure = failure < 0 ? -1 : failure + 8;  // Late enough to strike a rebuild.
        main_.emplace(last_aimed_key_, 1);
        stage::steps_to_failure = -1;
      }
    }
  }

  script& choices_;
  subject main_;
  subject other_;
  double last_aimed_key_ = 10'000;
  script_events events_;
};

/// Lets the script choose among the containers.
template <class... Containers>
script_events run_script(std::string_view input) {
  script choices(input);
  constexpr std::array runners{script_runner<Containers>::run...};
  return runners[choices.below(runners.size())](choices);
}

}  // namespace hashflood::test
