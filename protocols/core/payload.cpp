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

/// Returns the words, of which those that it adds are left unset.
inline Word* Payload::lengthen(std::uint64_t bits) {
  // There is room up to the next power of two.
  const std::uint64_t last = std::max<std::uint64_t>(bits_, 8 * sizeof(Store)) - 1;
  if (((bits_ + bits - 1) & ~last) > last) [[unlikely]] {
    Word* const larger = new Word[std::bit_ceil(words_holding(bits_ + bits))];
    std::ranges::copy(words(), larger);
    if (is_long()) delete[] store_.outside;
    store_.outside = larger;
  }
  bits_ += bits;
  return is_long() ? store_.outside : store_.inside.data();
}

// This and field_at() do not ask whether a field crosses into a second word, which is hard to
// predict. They take its first and its last word, and those may be one.
void Payload::append(Word field, unsigned width) {
  field = Ring(width).reduce(field);
  const std::uint64_t start = bits_;
  const unsigned shift = start % word_bits;
  const Word below = start == 0 ? 0 : words().back() & ((Word{1} << shift) - 1);
  Word* const out = lengthen(width);
  out[(start + width - 1) / word_bits] = field >> 1 >> (word_bits - 1 - shift);
  out[start / word_bits] = below | field << shift;
}

Word Payload::field_at(std::uint64_t offset, unsigned width) const {
  const Ring ring(width);
  if (offset > bits_ || width > bits_ - offset) {
    throw std::out_of_range("read past the end of a payload");
  }
  const std::span<const Word> in = words();
  const unsigned shift = offset % word_bits;
  return ring.reduce(in[offset / word_bits] >> shift | in[(offset + width - 1) / word_bits]
                                                           << 1 << (word_bits - 1 - shift));
}

void Payload::append_words(std::span<const Word> words, std::uint64_t bits) {
  if (bits > words.size() * word_bits) throw std::out_of_range("too few words for so many bits");
  const std::uint64_t whole = bits / word_bits;
  if (whole > 0) {
    const unsigned shift = bits_ % word_bits;
    const std::uint64_t first = bits_ / word_bits;
    Word* const out = lengthen(whole * word_bits) + first;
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
