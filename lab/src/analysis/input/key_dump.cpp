#include <algorithm>

#include <hashflood/detail/analysis/key_dump.hpp>
#include <hashflood/detail/text.hpp>

namespace hashflood::detail::analyzing {

key_dump::source_file& key_dump::start_file(std::string name) {
  return files_.emplace_back(source_file{std::move(name), keys_.size()});
}

void key_dump::add(std::string_view key, std::size_t line) {
  constexpr std::size_t block_bytes = 4 * limits::key_bytes;
  constexpr std::uint64_t keys_per_report = 65'536;
  require_key_size(key.size(), line);
  if (keys_read_++ == limits::keys_in_memory) {
    refuse_line(line, "past the limit of " + counted(limits::keys_in_memory, "key"));
  }
  if (keys_read_ % keys_per_report == 0 && progress) {
    progress("reading: " + counted(keys_read_, "key"), 0, 0);
  }
  if (seen_.contains(key)) {
    return;
  }
  if (blocks_.empty() || blocks_.back().size() + key.size() > block_bytes) {
    blocks_.emplace_back().reserve(block_bytes);
  }
  const std::string_view block = blocks_.back().append(key);
  keys_.push_back(block.substr(block.size() - key.size()));
  lines_.push_back(static_cast<std::uint32_t>(line));
  seen_.insert(keys_.back());
}

const key_dump::source_file& key_dump::file_of(std::size_t key) const {
  return *std::find_if(files_.rbegin(), files_.rend(),
                       [key](const source_file& file) { return file.first_key <= key; });
}

}  // namespace hashflood::detail::analyzing
