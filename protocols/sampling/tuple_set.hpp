#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "umpc/protocols/core/step.hpp"

namespace umpc {

/// The edges taken so far, kept as 64-bit fingerprints in one flat table, because this is the inner
/// loop of an ideal trial. Two edges with one fingerprint only cost a redraw, never a repeat.
class TupleSet {
 public:
  explicit TupleSet(std::size_t most) : slots_(std::bit_ceil(most + most / 2 + 2)) {}

  /// Takes the edge unless it repeats a record or is already there, in any order.
  bool insert(std::span<const RecordId> edge) {
    for (std::size_t slot = 1; slot < edge.size(); ++slot) {
      for (std::size_t earlier = 0; earlier < slot; ++earlier) {
        if (edge[earlier] == edge[slot]) return false;
      }
    }
    const std::uint64_t fingerprint = fingerprint_of(edge);
    for (std::size_t place = home_of(fingerprint);; place = (place + 1) & (slots_.size() - 1)) {
      if (slots_[place] == fingerprint) return false;
      if (slots_[place] == 0) {
        slots_[place] = fingerprint;
        return true;
      }
    }
  }

  /// Speeds up the edge's insertion shortly after, if the table is too large for the cache.
  /// Inlined, or GCC drops the call as one without effect.
  [[gnu::always_inline]] void prefetch(std::span<const RecordId> edge) const {
    constexpr std::size_t cached_slots = 1 << 17;
    if (slots_.size() > cached_slots) __builtin_prefetch(&slots_[home_of(fingerprint_of(edge))], 1);
  }

 private:
  [[nodiscard]] std::size_t home_of(std::uint64_t fingerprint) const {
    return (fingerprint >> 32) & (slots_.size() - 1);
  }

  static std::uint64_t fingerprint_of(std::span<const RecordId> edge) {
    std::uint64_t fingerprint = 0;
    for (const RecordId record : edge) fingerprint += scrambled(record);
    return fingerprint;
  }

  static std::uint64_t scrambled(std::uint64_t record) {
    std::uint64_t word = (record + 1) * 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31);
  }

  std::vector<std::uint64_t> slots_;
};

}  // namespace umpc
