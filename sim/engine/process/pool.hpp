#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "umpc/sim/engine/process/mapping.hpp"

namespace umpc::engine {

/// Stands for no item: no message, burst, cause, passage or link.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

inline constexpr std::size_t cache_line = 64;

/// Numbered items that never move. Until one is removed, they are numbered in the order they came.
template <class Item>
class Pool {
  static_assert(std::is_trivially_destructible_v<Item> && sizeof(Item) >= sizeof(std::uint32_t));

 public:
  Item& operator[](std::uint32_t id) const {
    return reinterpret_cast<Item*>(blocks_[id / per_block].get())[id % per_block];
  }

  /// Every number below this has been an item's.
  [[nodiscard]] std::uint32_t made() const { return made_; }

  template <class... Arguments>
  std::uint32_t emplace(Arguments&&... arguments) {
    std::uint32_t id = free_;
    if (id == none) {
      if (made_ % per_block == 0) grow();
      id = made_++;
    } else {
      std::memcpy(&free_, &(*this)[id], sizeof free_);
    }
    new (&(*this)[id]) Item(std::forward<Arguments>(arguments)...);
    return id;
  }
  std::uint32_t add(const Item& item) { return emplace(item); }

  /// Overwrites the item's first four bytes, which list the free places.
  void remove(std::uint32_t id) {
    std::memcpy(static_cast<void*>(&(*this)[id]), &free_, sizeof free_);
    free_ = id;
  }

 private:
  static constexpr std::size_t huge_page = std::size_t{2} << 20;
  static constexpr std::uint32_t per_block = std::bit_floor(4 * huge_page / sizeof(Item));

  void grow() {
    if (made_ > none - per_block) throw std::bad_alloc();
    constexpr std::size_t size = per_block * sizeof(Item);
    std::byte* block = blocks_.emplace_back(map_memory(size)).get();
    // A small run would not fill one.
    const std::size_t skipped = made_ == 0 ? huge_page : 0;
    madvise(block + skipped, size - skipped, MADV_HUGEPAGE);
  }

  std::vector<Mapping> blocks_;
  std::uint32_t made_ = 0;
  std::uint32_t free_ = none;
};

/// A queue of a pool's items, linked through their member `Next`.
template <class Item, std::uint32_t Item::*Next = &Item::next>
struct Chain {
  std::uint32_t first = none;
  std::uint32_t last = none;

  [[nodiscard]] bool empty() const { return first == none; }

  void push(const Pool<Item>& pool, std::uint32_t id) {
    (empty() ? first : pool[last].*Next) = id;
    last = id;
  }

  std::uint32_t pop(const Pool<Item>& pool) {
    const std::uint32_t id = first;
    first = pool[id].*Next;
    return id;
  }
};

}  // namespace umpc::engine
