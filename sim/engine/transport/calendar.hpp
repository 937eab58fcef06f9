#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "umpc/base/units.hpp"
#include "umpc/sim/engine/process/pool.hpp"

namespace umpc::engine {

/// Events in order of their `time`, and of their adding where that is equal.
///
/// Millions wait at once, too many for a heap to stay in the cache. So only those of the present
/// tick are in one. The others wait unsorted, by the highest digit in which their tick differs
/// from the present, and move down a digit when its turn comes.
template <class Event>
class Calendar {
 public:
  void add(Event event) {
    event.order = added_++;
    ++size_;
    place(event);
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// Removes the first event, if `is_due` accepts its time. `prepare` is shown most events
  /// shortly before their turn.
  template <class IsDue, class Prepare>
  std::optional<Event> take(const IsDue& is_due, const Prepare& prepare) {
    if (empty()) return std::nullopt;
    while (present_.empty()) {
      const unsigned bucket = first_bucket();
      const std::uint64_t start = first_tick_of(bucket);
      if (!is_due(Seconds{static_cast<double>(start) / ticks_per_second})) return std::nullopt;
      tick_ = start;
      spread(bucket);
      prepare_next(prepare);
    }
    if (!is_due(present_.top().time)) return std::nullopt;
    const Event event = present_.top();
    present_.pop();
    --size_;
    return event;
  }

 private:
  static constexpr double ticks_per_second = 0x1p16;
  static constexpr unsigned digit_bits = 8;
  static constexpr unsigned per_digit = 1 << digit_bits;
  static constexpr unsigned buckets = 64 / digit_bits * per_digit;

  /// A bucket is a stack of these. Those that were just emptied are filled next, while the cache
  /// still has them.
  struct Sheet {
    Sheet* below = nullptr;
    std::uint32_t size = 0;
    std::array<Event, 32> events;
  };

  struct Later {
    bool operator()(const Event& a, const Event& b) const {
      if (a.time.value != b.time.value) return a.time.value > b.time.value;
      return static_cast<std::int32_t>(a.order - b.order) > 0;  // The count may wrap around.
    }
  };

  void place(const Event& event) {
    const auto tick =
        static_cast<std::uint64_t>(std::min(event.time.value * ticks_per_second, 0x1p62));
    if (tick <= tick_) return present_.push(event);
    const auto digit = static_cast<unsigned>(63 - std::countl_zero(tick ^ tick_)) / digit_bits;
    const std::uint64_t bucket =
        std::uint64_t{digit} * per_digit + (tick >> digit * digit_bits) % per_digit;
    Sheet*& top = waiting_[bucket];
    if (top == nullptr || top->size == top->events.size()) {
      Sheet* sheet =
          spare_ != nullptr ? std::exchange(spare_, spare_->below) : &sheets_[sheets_.add({})];
      sheet->size = 0;
      sheet->below = std::exchange(top, sheet);
      occupied_[bucket / 64] |= std::uint64_t{1} << bucket % 64;
    }
    top->events[top->size++] = event;
  }

  [[nodiscard]] unsigned first_bucket() const {
    unsigned word = 0;
    while (occupied_[word] == 0) ++word;
    return word * 64 + std::countr_zero(occupied_[word]);
  }

  [[nodiscard]] std::uint64_t first_tick_of(unsigned bucket) const {
    const unsigned shift = bucket / per_digit * digit_bits;
    return ((tick_ >> shift) / per_digit * per_digit + bucket % per_digit) << shift;
  }

  void spread(unsigned bucket) {
    occupied_[bucket / 64] &= ~(std::uint64_t{1} << bucket % 64);
    for (Sheet* sheet = std::exchange(waiting_[bucket], nullptr); sheet != nullptr;) {
      for (std::size_t at = 0; sheet->below != nullptr && at < sizeof(Sheet); at += cache_line) {
        __builtin_prefetch(reinterpret_cast<const char*>(sheet->below) + at);
      }
      for (const Event& event : std::span(sheet->events).first(sheet->size)) place(event);
      Sheet* below = std::exchange(sheet->below, spare_);
      spare_ = std::exchange(sheet, below);
    }
  }

  template <class Prepare>
  void prepare_next(const Prepare& prepare) const {
    if (present_.empty() || present_.size() == size_) return;
    const unsigned bucket = first_bucket();
    if (bucket >= per_digit) return;
    for (const Sheet* sheet = waiting_[bucket]; sheet != nullptr; sheet = sheet->below) {
      for (const Event& event : std::span(sheet->events).first(sheet->size)) prepare(event);
    }
  }

  std::priority_queue<Event, std::vector<Event>, Later> present_;
  Pool<Sheet> sheets_;
  Sheet* spare_ = nullptr;
  std::array<Sheet*, buckets> waiting_{};
  std::array<std::uint64_t, buckets / 64> occupied_{};
  std::uint64_t tick_ = 0;
  std::uint64_t size_ = 0;
  std::uint32_t added_ = 0;
};

}  // namespace umpc::engine
