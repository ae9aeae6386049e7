#include "search/text_counter.hpp"

#include <hashflood/detail/hashes/structure.hpp>
#include <hashflood/detail/uniform.hpp>

#include "algebra/counting.hpp"

namespace hashflood::detail {

text_counter::text_counter(const letter_set& alphabet, std::size_t length, varying where,
                           replay_source& random)
    : letters_(alphabet.letters()), first_digits_(length), patches_{0} {
  for (std::size_t& digit : first_digits_) {
    digit = uniform_below(random, letters_.size());
  }
  constexpr std::size_t long_round = 2048;
  for (; patch_bytes_ < std::min<std::size_t>(length, 8) && per_round_ < long_round; ++patch_bytes_) {
    std::vector<std::uint64_t> longer;
    for (const std::uint64_t patch : patches_) {
      for (std::size_t digit = 0; digit < letters_.size(); ++digit) {
        const char letter = letters_[(first_digits_[patch_bytes_] + digit) % letters_.size()];
        longer.push_back(patch | std::uint64_t{static_cast<unsigned char>(letter)} << 8 * patch_bytes_);
      }
    }
    patches_ = std::move(longer);
    per_round_ = patches_.size();
  }
  patches_.resize(round_up(per_round_, key_variants::lanes));
  patch_offset_ = where == varying::first_letters ? 0 : length - patch_bytes_;
  rounds_ = capped_power(letters_.size(), length - patch_bytes_);
}

std::uint64_t text_counter::size() const { return capped_product(rounds_, per_round_); }

std::string text_counter::stem(std::uint64_t round) const {
  std::string text(first_digits_.size(), 0);
  // The places next to the patch count fastest.
  for (std::size_t place = patch_bytes_; place < text.size(); ++place) {
    const std::size_t at = patch_offset_ == 0 ? place : text.size() - 1 - place;
    text[at] = letters_[(first_digits_[place] + round % letters_.size()) % letters_.size()];
    round /= letters_.size();
  }
  return text;
}

std::string text_counter::text(std::uint64_t index) const {
  std::string spelt = stem(index / per_round_);
  apply(index % per_round_, spelt.data());
  return spelt;
}

}  // namespace hashflood::detail
