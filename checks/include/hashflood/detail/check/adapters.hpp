#pragma once

#include <concepts>
#include <memory>
#include <new>
#include <type_traits>
#include <vector>

#include <hashflood/detail/check/key_makers.hpp>
#include <hashflood/detail/check/table_instance.hpp>

// Turns a table, a few lambdas, a hash function or a parser into a `table_maker`. Each is described by an
// "access" type, whose member functions exist only for what the subject can do.
namespace hashflood::detail {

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
  can.drains = requires(Access access) { access.erase_first(); };
  can.iterates = std::is_copy_constructible_v<Key> &&
                 requires(Access access, void (*visit)(const Key&)) { access.for_each(visit); };
  can.hashes = requires(Access access, const Key key) { access.hash(key); };
  can.counts_buckets = requires(Access access) { access.bucket_count(); };
  can.sizes_buckets = requires(Access access, const Key key) { access.bucket_size(key); };
  can.parses = requires(Access access, const std::vector<Key> keys) { access.parse(keys); };
  return can;
}

template <class Key, class Access, class KeyMaker>
class adapted_instance final : public table_instance {
 public:
  static constexpr checking::subject_abilities can = abilities_of<Key, Access>();

  static constexpr bool compares = requires(Access access, const Key key) { access.equal(key, key); };

  template <class... Parts>
  explicit adapted_instance(KeyMaker make_key, Parts&... parts) : make_key_(make_key), access_(parts...) {}

  void execute(const key_batch& batch, std::span<table_call> calls, const work_meter& meter) override {
    const auto key_at = [&](std::size_t index) -> decltype(auto) {
      return make_key_(batch.view, batch.keys, index);
    };
    for (table_call& call : calls) {
      if constexpr (can.parses) {
        std::vector<Key> all;
        all.reserve(call.value);
        for (std::size_t i = 0; i < call.value; ++i) {
          all.push_back(key_at(call.key + i));
        }
        measure(call, meter, [&] { return took_key([&] { return access_.parse(all); }); });
      } else if (call.op == table_op::compare) {
        if constexpr (compares) {
          measure(call, meter, [&] { return access_.equal(key_at(call.key), key_at(call.key + 1)); });
        }
      } else if (can.iterates && batch.listed != nullptr) {
        perform(call, (*static_cast<const std::vector<Key>*>(batch.listed))[call.key], meter);
      } else {
        perform(call, key_at(call.key), meter);
      }
    }
  }

  listed_keys contents() override {
    if constexpr (can.iterates) {
      const auto keys = std::make_shared<std::vector<Key>>();
      access_.for_each([&](const Key& key) { keys->push_back(key); });
      return {keys, keys->size()};
    } else {
      return {};
    }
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
    } else if (call.op == table_op::erase_first) {
      if constexpr (can.drains) {
        measure(call, meter, [&] { return access_.erase_first(), true; });
      }
    } else if constexpr (can.erases) {
      measure(call, meter, [&] { return access_.erase(key), true; });
    }
    if constexpr (can.sizes_buckets) {
      if (meter.takes_bucket_sizes) {
        call.value = 1 + static_cast<std::uint64_t>(access_.bucket_size(key));
      }
    }
  }

  KeyMaker make_key_;
  Access access_;
};

/// The parts are borrowed for as long as the check runs.
template <class Key, class Access, class KeyMaker, class... Parts>
table_maker subject_of(KeyMaker make_key, Parts&... parts) {
  using instance = adapted_instance<Key, Access, KeyMaker>;
  std::vector<field_type> fields;
  KeyMaker::parts::describe(fields);
  for (field_type& field : fields) {
    field.ends_at_nul = std::same_as<Key, const char*> || std::same_as<Key, char*>;
  }
  return {.identity = static_cast<const char*>(__PRETTY_FUNCTION__),
          .fields = std::move(fields),
          .can = instance::can,
          .compares = instance::compares,
          .make = [make_key, &parts...] {
            return std::unique_ptr<table_instance>(new instance(make_key, parts...));
          }};
}

}  // namespace hashflood::detail
