#include <new>

#include <zlib.h>

#include <hashflood/detail/analysis/unpacked_source.hpp>

namespace hashflood::detail::analyzing {

void unpacked_source::inflater_end::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

unpacked_source::unpacked_source(byte_source& packed, std::uint64_t most_bytes)
    : packed_(packed), limit_(most_bytes) {
  constexpr std::string_view mark = "\x1F\x8B\x08";
  while (input_.size() < mark.size() && mark.starts_with(input_) && append_from(packed_, input_)) {
  }
  if (input_.starts_with(mark)) {
    constexpr int gzip_only = 16 + MAX_WBITS;
    inflater_.reset(new z_stream{});
    if (inflateInit2(inflater_.get(), gzip_only) != Z_OK) {
      throw std::bad_alloc();
    }
    inflater_->avail_in = static_cast<uInt>(input_.size());
  }
}

std::size_t unpacked_source::read(std::span<char> into) {
  std::size_t size = 0;
  if (inflater_) {
    size = inflate_into(into);
  } else if (input_.empty()) {
    size = packed_.read(into);
  } else {
    size = input_.copy(into.data(), into.size());
    input_.erase(0, size);
  }
  limit_.count(size);
  return size;
}

std::size_t unpacked_source::inflate_into(std::span<char> into) {
  z_stream& stream = *inflater_;
  stream.next_out = reinterpret_cast<Bytef*>(into.data());
  stream.avail_out = static_cast<uInt>(into.size());
  while (stream.avail_out == into.size()) {
    if (stream.avail_in == 0) {
      input_.clear();
      if (!append_from(packed_, input_) && is_between_members_) {
        break;
      }
      stream.avail_in = static_cast<uInt>(input_.size());
    }
    stream.next_in = reinterpret_cast<Bytef*>(input_.data() + input_.size() - stream.avail_in);
    // Files that were joined with `cat` have several members, and tapes pad the last with zeros.
    if (is_between_members_ && *stream.next_in == 0) {
      --stream.avail_in;
      continue;
    }
    const int status = inflate(&stream, Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (is_between_members_) {
      inflateReset(&stream);
    } else if (status == Z_BUF_ERROR) {
      was_cut_short_ = true;
      break;
    } else if (status != Z_OK) {
      throw content_error("the gzip data is damaged");
    }
  }
  return into.size() - stream.avail_out;
}

}  // namespace hashflood::detail::analyzing
