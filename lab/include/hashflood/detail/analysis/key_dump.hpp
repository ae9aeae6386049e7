#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <hashflood/detail/io/key_file.hpp>
#include <hashflood/detail/progress.hpp>
#include <hashflood/guarded_set.hpp>

namespace hashflood::detail::analyzing {

/// The distinct keys of some files, as text, each with the place where it came first.
class key_dump {
 public:
  struct source_file {
    std::string name;
    std::size_t first_key = 0;
    std::vector<std::string> notes{};
    /// Why keys in this file may have gone unread. With any of these, "no flood" cannot be said.
    std::vector<std::string> doubts{};
  };

  key_dump() = default;
  key_dump(key_dump&&) = default;  // NOLINT(performance-noexcept-move-constructor): a deque's move allocates.
  key_dump& operator=(key_dump&&) = default;
  key_dump(const key_dump&) = delete;
  key_dump& operator=(const key_dump&) = delete;
  ~key_dump() = default;

  source_file& start_file(std::string name);
  /// Throws `content_error` past the limits on keys.
  void add(std::string_view key, std::size_t line);
  /// Frees what only `add` needs.
  void finish() { seen_ = guarded_set<std::string_view>(); }

  std::span<const std::string_view> keys() const { return keys_; }
  /// With duplicates.
  std::uint64_t keys_read() const { return keys_read_; }
  const std::deque<source_file>& files() const { return files_; }
  const source_file& file_of(std::size_t key) const;
  std::size_t line_of(std::size_t key) const { return lines_[key]; }

  progress_listener progress;

 private:
  std::deque<source_file> files_;
  /// Each is filled only to its capacity, so that the views of it stay valid.
  std::deque<std::string> blocks_;
  std::vector<std::string_view> keys_;
  std::vector<std::uint32_t> lines_;
  /// A guarded set, because these keys may well be an attack.
  guarded_set<std::string_view> seen_;
  std::uint64_t keys_read_ = 0;
};

struct dump_options {
  std::optional<std::string> field{};    ///< Of JSON, as "a.b".
  std::optional<std::string> pattern{};  ///< A regular expression. Its first group, or all of it, is a key.
  std::uint64_t most_bytes = limits::key_file_bytes;
  key_file_options lines{.kind = key_kind::string};  ///< For a file that is not read in those ways.
};

/// Whether this build has the library that `dump_options::pattern` needs.
bool has_patterns();

/// Adds the keys of one file, in any form that docs/formats.md lists. Throws `content_error`.
void read_dump(byte_source& source, const std::string& name, const dump_options& options, key_dump& dump);

/// "-" is standard input. Throws `input_error`.
key_dump read_dumps(std::span<const std::string> paths, const dump_options& options,
                    progress_listener progress);

}  // namespace hashflood::detail::analyzing
