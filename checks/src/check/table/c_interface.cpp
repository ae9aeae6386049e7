#include <cstdio>
#include <cstring>

#include <hashflood/check.h>
#include <hashflood/detail/check/table_instance.hpp>
#include <hashflood/error.hpp>

namespace hashflood::detail {
namespace {

class c_table final : public table_instance {
 public:
  explicit c_table(const hashflood_table& functions)
      : functions_(functions), table_(functions.make(functions.context)) {}
  c_table(const c_table&) = delete;
  c_table& operator=(const c_table&) = delete;
  ~c_table() override {
    if (functions_.destroy != nullptr) {
      functions_.destroy(table_);
    }
  }

  void execute(const key_batch& batch, std::span<table_call> calls, const work_meter& meter) override {
    const auto* strings = std::get_if<string_keys>(&batch.keys);
    for (table_call& call : calls) {
      // The low bytes of a number come first.
      const void* key = strings != nullptr ? static_cast<const void*>((*strings)[call.key].c_str())
                                           : &std::get<integer_keys>(batch.keys)[call.key];
      const std::size_t size =
          strings != nullptr ? (*strings)[call.key].size() : (functions_.keys == HASHFLOOD_UINT32 ? 4 : 8);
      if (call.op == table_op::hash) {
        call.value = functions_.hash(table_, key, size);
      } else if (call.op != table_op::count_buckets) {
        const std::uint64_t before = meter.read();
        const bool yes = operate(call.op, key, size);
        call.value = meter.read() - before;
        call.answer = yes ? call_answer::yes : call_answer::no;
      }
    }
  }

 private:
  bool operate(table_op op, const void* key, std::size_t size) const {
    if (op == table_op::erase) {
      functions_.erase(table_, key, size);
      return true;
    }
    return (op == table_op::insert ? functions_.insert : functions_.contains)(table_, key, size) != 0;
  }

  const hashflood_table& functions_;
  void* table_;
};

table_maker maker_of(const hashflood_table* table) {
  if (table == nullptr || table->make == nullptr || table->insert == nullptr || table->contains == nullptr) {
    throw input_error("a hashflood_table needs make, insert and contains");
  }
  const bool are_numbers = table->keys == HASHFLOOD_UINT32 || table->keys == HASHFLOOD_UINT64;
  if (!are_numbers && table->keys != HASHFLOOD_BYTES && table->keys != HASHFLOOD_STRING) {
    throw input_error("hashflood_table::keys is no hashflood_key_type");
  }
  return {.identity = "hashflood_check",
          .fields = {{.form = are_numbers ? key_form::unsigned_integer : key_form::string,
                      .bits = table->keys == HASHFLOOD_UINT32 ? 32U : 64U,
                      .ends_at_nul = table->keys == HASHFLOOD_STRING}},
          .can = {.finds = true, .erases = table->erase != nullptr, .hashes = table->hash != nullptr},
          .make = [table] { return std::make_unique<c_table>(*table); }};
}

std::optional<std::vector<std::string>> list_of(const char* const* words) {
  if (words == nullptr) {
    return std::nullopt;
  }
  std::vector<std::string> list;
  for (; *words != nullptr; ++words) {
    list.emplace_back(*words);
  }
  return list;
}

check_settings settings_of(const hashflood_options& given) {
  const auto take = []<class Value>(auto& setting, Value value) {
    if (value != Value{}) {
      setting = std::remove_reference_t<decltype(setting)>(value);
    }
  };
  check_settings settings;
  take(settings.rules.key_bits, given.key_bits);
  take(settings.rules.alphabet, given.alphabet);
  take(settings.rules.min_length, given.min_length);
  take(settings.rules.max_length, given.max_length);
  take(settings.budget.keys, given.keys);
  take(settings.options.seed, given.seed);
  take(settings.options.require_defense, given.require_defense);
  take(settings.options.own_keys, given.own_keys);
  take(settings.options.key_folder, given.key_folder);
  settings.options.attacks = list_of(given.attacks);
  settings.options.fresh_arguments = list_of(given.fresh_arguments);
  return settings;
}

hashflood_verdict deliver(hashflood_verdict verdict, const std::string& text, char** report) {
  if (report != nullptr) {
    *report = strdup(text.c_str());
  } else {
    std::fputs(text.c_str(), stdout);
  }
  return verdict;
}

}  // namespace
}  // namespace hashflood::detail

hashflood_verdict hashflood_check(const hashflood_table* table, const hashflood_options* options,
                                  char** report) {
  using namespace hashflood;
  using namespace hashflood::detail;
  try {
    const check_report found =
        check_table(maker_of(table), settings_of(options != nullptr ? *options : hashflood_options{}));
    const hashflood_verdict failure =
        found.result == outcome::could_not_measure ? HASHFLOOD_COULD_NOT_MEASURE : HASHFLOOD_FAILED;
    return deliver(found.passed() ? HASHFLOOD_PASSED : failure, found.text, report);
  } catch (const input_error& error) {
    return deliver(HASHFLOOD_BAD_INPUT, std::string(error.what()) + "\n", report);
  } catch (const std::exception& error) {
    return deliver(HASHFLOOD_COULD_NOT_MEASURE, std::string(error.what()) + "\n", report);
  }
}
