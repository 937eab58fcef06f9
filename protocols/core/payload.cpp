#include "umpc/protocols/core/payload.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace umpc {
namespace {

constexpr unsigned word_bits = 64;

std::uint64_t words_holding(std::uint64_t bits) { return (bits + word_bits - 1) / word_bits; }

}  // namespace

Payload::Payload(const Payload& other) { append(other); }

std::span<const Word> Payload::words() const {
  return {is_long() ? store_.outside : store_.inside.data(), words_holding(bits_)};
}

/// Returns the word in which the added bits begin. Words that it adds are left unset.
inline Word* Payload::lengthen(std::uint64_t bits) {
  const std::uint64_t held = words_holding(bits_);
  const std::uint64_t needed = words_holding(bits_ + bits);
  if (needed > held &&
      needed > std::max<std::uint64_t>(store_.inside.size(), std::bit_ceil(held))) {
    Word* const larger = new Word[std::bit_ceil(needed)];
    std::ranges::copy(words(), larger);
    if (is_long()) delete[] store_.outside;
    store_.outside = larger;
  }
  const std::uint64_t start = std::exchange(bits_, bits_ + bits) / word_bits;
  return (is_long() ? store_.outside : store_.inside.data()) + start;
}

void Payload::append(Word field, unsigned width) {
  field = Ring(width).reduce(field);
  const unsigned shift = bits_ % word_bits;
  Word* const out = lengthen(width);
  out[0] = shift == 0 ? field : out[0] | field << shift;
  if (shift + width > word_bits) out[1] = field >> (word_bits - shift);
}

Word Payload::field_at(std::uint64_t offset, unsigned width) const {
  const Ring ring(width);
  if (offset > bits_ || width > bits_ - offset) {
    throw std::out_of_range("read past the end of a payload");
  }
  const Word* const in = words().data() + offset / word_bits;
  const unsigned shift = offset % word_bits;
  Word field = in[0] >> shift;
  if (shift + width > word_bits) field |= in[1] << (word_bits - shift);
  return ring.reduce(field);
}

void Payload::append_words(std::span<const Word> words, std::uint64_t bits) {
  if (bits > words.size() * word_bits) throw std::out_of_range("too few words for so many bits");
  const std::uint64_t whole = bits / word_bits;
  if (whole > 0) {
    const unsigned shift = bits_ % word_bits;
    Word* const out = lengthen(whole * word_bits);
    if (shift == 0) {
      std::copy_n(words.data(), whole, out);
    } else {
      out[0] |= words[0] << shift;
      for (std::uint64_t i = 1; i < whole; ++i) {
        out[i] = words[i - 1] >> (word_bits - shift) | words[i] << shift;
      }
      out[whole] = words[whole - 1] >> (word_bits - shift);
    }
  }
  if (bits % word_bits != 0) append(words[whole], bits % word_bits);
}

void Payload::append(const Payload& other) { append_words(other.words(), other.bits_); }

void Payload::read_words(std::uint64_t offset, std::uint64_t bits, Word* out) const {
  if (offset > bits_ || bits > bits_ - offset) {
    throw std::out_of_range("read past the end of a payload");
  }
  const Word* const in = words().data() + offset / word_bits;
  const std::uint64_t whole = bits / word_bits;
  const unsigned shift = offset % word_bits;
  for (std::uint64_t i = 0; i < whole; ++i) {
    out[i] = in[i] >> shift;
    if (shift != 0) out[i] |= in[i + 1] << (word_bits - shift);
  }
  if (bits % word_bits != 0) out[whole] = field_at(offset + whole * word_bits, bits % word_bits);
}

bool Payload::operator==(const Payload& other) const {
  return bits_ == other.bits_ && std::ranges::equal(words(), other.words());
}

}  // namespace umpc
