#include "check/program/accepted_keys.hpp"

#include <algorithm>
#include <array>

namespace hashflood::detail::checking {
namespace {

/// Unsigned and signed words, tagged integers, and the whole numbers that a double holds.
constexpr std::array<std::size_t, 10> common_widths{128, 64, 63, 62, 53, 32, 31, 30, 24, 16};
constexpr std::array<std::size_t, 11> common_lengths{4096, 1024, 256, 255, 128, 64, 32, 16, 12, 8, 4};

std::size_t size_of(const key_schema& field) {
  return field.is_integer() ? field.bits : field.rules.max_length;
}

void resize(key_schema& field, std::size_t size) {
  if (field.is_integer()) {
    field.bits = static_cast<unsigned>(size);
  } else {
    field.rules.max_length = size;
  }
}

/// From the largest down. The user's word on a width is not tested.
std::vector<std::size_t> sizes_to_try(const key_schema& widest) {
  const key_rules& rules = widest.rules;
  if (widest.is_integer()) {
    return rules.key_bits ? std::vector<std::size_t>{widest.bits}
                          : std::vector(common_widths.begin(), common_widths.end());
  }
  const std::size_t shortest = std::max(rules.min_length, rules.prefix.size() + rules.suffix.size() + 1);
  std::vector<std::size_t> sizes{
      std::max(std::min(rules.max_length, common_lengths.front()), std::min(shortest, rules.max_length))};
  std::copy_if(common_lengths.begin(), common_lengths.end(), std::back_inserter(sizes),
               [&, longest = sizes.front()](std::size_t size) { return size < longest && size >= shortest; });
  return sizes;
}

class input_probe {
 public:
  input_probe(const program_request& request, const metered_program& program)
      : request_(request), program_(program) {}

  child_result run(const key_schema& schema) const {
    constexpr std::size_t few = 16;
    return program_.run_plainly(
        program_.input_of(distinct_keys(schema, key_classes(schema).front(), few, request_.seed)));
  }

  /// The first of the sizes that the program takes in this field, while the others are as in `schema`.
  std::size_t largest_size(key_schema schema, std::size_t index,
                           const std::vector<std::size_t>& sizes) const {
    key_schema& field = fields_of(schema)[index];
    return *std::find_if(sizes.begin(), sizes.end() - 1, [&](std::size_t size) {
      resize(field, size);
      field.rules.min_length = field.is_integer() ? field.rules.min_length : size;
      return run(schema).succeeded();
    });
  }

 private:
  const program_request& request_;
  const metered_program& program_;
};

}  // namespace

std::string_view separators_of(const program_request& request) {
  if (request.encoding != key_encoding::text) {
    return "";
  }
  return request.schema.fields.empty() ? "\r\n" : "\r\n\t";
}

std::string letters_for_lines(const std::string& alphabet, const program_request& request) {
  std::string letters = alphabet_of(alphabet);
  std::erase_if(letters, [separators = separators_of(request)](char byte) {
    return !separators.empty() && (byte == '\0' || separators.find(byte) != std::string_view::npos);
  });
  return letters;
}

key_schema widest_schema(const program_request& request) {
  key_schema widest = request.schema;
  for (key_schema& field : fields_of(widest)) {
    if (field.is_integer()) {
      field.bits = field.rules.key_bits.value_or(128);
    } else if (request.may_widen_alphabet) {
      field.rules.alphabet = letters_for_lines("bytes", request);
    }
  }
  return widest;
}

accepted_keys learn_accepted_keys(const program_request& request, const metered_program& program) {
  const input_probe probe(request, program);
  accepted_keys accepted{request.schema, widest_schema(request)};
  key_schema taken = request.schema;
  if (const child_result usual = probe.run(taken); !usual.succeeded()) {
    for (key_schema& field : fields_of(taken)) {
      resize(field, sizes_to_try(field).back());
    }
    if (!usual.exited_with_an_error() || !probe.run(taken).succeeded()) {
      return {request.schema, request.schema};
    }
  }
  for (std::size_t index = 0; index < fields_of(taken).size(); ++index) {
    key_schema& widest = fields_of(accepted.widest)[index];
    key_schema& usual = fields_of(accepted.usual)[index];
    const std::vector<std::size_t> sizes = sizes_to_try(widest);
    if (const std::size_t size = probe.largest_size(taken, index, sizes); size != sizes.front()) {
      resize(widest, size);
      resize(usual, std::min(size, size_of(usual)));
    }
  }
  return accepted;
}

}  // namespace hashflood::detail::checking
