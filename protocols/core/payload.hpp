#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "umpc/base/units.hpp"
#include "umpc/protocols/core/ring.hpp"

namespace umpc {

/// The content of a message: fields of any width, packed with no gaps. Up to 128 bits need no
/// allocation, because the largest runs are made of messages of a word or two.
class Payload {
 public:
  Payload() = default;
  Payload(Word field, unsigned width) { append(field, width); }
  Payload(const Payload& other);
  Payload(Payload&& other) noexcept
      : bits_(std::exchange(other.bits_, 0)), store_(std::exchange(other.store_, {})) {}
  Payload& operator=(Payload other) noexcept {
    std::swap(bits_, other.bits_);
    std::swap(store_, other.store_);
    return *this;
  }
  ~Payload() {
    if (is_long()) delete[] store_.outside;
  }

  /// Adds the low `width` bits of `field`, for a width of 1 to 64.
  void append(Word field, unsigned width);

  /// Throws std::out_of_range past the end.
  [[nodiscard]] Word field_at(std::uint64_t offset, unsigned width) const;

  /// Adds the first `bits` bits of `words`, the lowest bit of the first word first.
  void append_words(std::span<const Word> words, std::uint64_t bits);
  void append(const Payload& other);  ///< Which is not this payload.

  /// Fills as many words of `out` as so many bits need. Throws std::out_of_range past the end.
  void read_words(std::uint64_t offset, std::uint64_t bits, Word* out) const;

  [[nodiscard]] Bits size() const { return {bits_}; }
  bool operator==(const Payload& other) const;

 private:
  union Store {
    std::array<Word, 2> inside;
    Word* outside;  // Holds the next power of two of the words in use.
  };

  [[nodiscard]] bool is_long() const { return bits_ > 8 * sizeof(Store); }
  [[nodiscard]] std::span<const Word> words() const;
  Word* lengthen(std::uint64_t bits);

  std::uint64_t bits_ = 0;
  Store store_{};
};

/// Takes a payload's fields in the order they were appended. The payload must outlive it.
class PayloadReader {
 public:
  explicit PayloadReader(const Payload& payload) : payload_(&payload) {}

  Word take(unsigned width) {
    const Word field = payload_->field_at(offset_, width);
    offset_ += width;
    return field;
  }
  [[nodiscard]] bool finished() const { return offset_ == payload_->size().value; }

 private:
  const Payload* payload_;
  std::uint64_t offset_ = 0;
};

}  // namespace umpc
