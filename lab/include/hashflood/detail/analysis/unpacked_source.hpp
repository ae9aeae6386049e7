#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include <hashflood/detail/io/input_file.hpp>

struct z_stream_s;

namespace hashflood::detail::analyzing {

/// The bytes of another source, unpacked if they are gzip data. `most_bytes` limits what comes out.
class unpacked_source final : public byte_source {
 public:
  unpacked_source(byte_source& packed, std::uint64_t most_bytes);

  std::size_t read(std::span<char> into) override;
  /// The gzip data ended too early. What came before that is good.
  bool was_cut_short() const { return was_cut_short_; }

 private:
  struct inflater_end {
    void operator()(z_stream_s* stream) const;
  };

  std::size_t inflate_into(std::span<char> into);

  byte_source& packed_;
  byte_limit limit_;
  std::string input_;
  std::unique_ptr<z_stream_s, inflater_end> inflater_;
  bool is_between_members_ = false;
  bool was_cut_short_ = false;
};

}  // namespace hashflood::detail::analyzing
