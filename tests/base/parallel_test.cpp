#include "umpc/base/parallel.hpp"

#include <gmock/gmock.h>

#include <set>
#include <stdexcept>
#include <thread>

namespace umpc {
namespace {

TEST(Parallel, SlicesCoverEachItemOnceAndNoneIsTooSmall) {
  for (const std::size_t items : {0, 1, 19, 20, 1001}) {
    for (const unsigned threads : {1, 2, 7}) {
      const std::vector<Slice> slices = slices_of(items, 10, threads);
      std::vector<int> visits(items);
      in_parallel(
          slices.size(),
          [&](std::size_t part) {
            for (std::size_t i = slices[part].first; i < slices[part].last; ++i) ++visits[i];
          },
          threads);
      EXPECT_EQ(visits, std::vector(items, 1));
      EXPECT_EQ(slices.size(), items < 20 ? 1 : std::min<std::size_t>(threads, items / 10));
    }
  }
}

TEST(Parallel, ManyPartsShareNoMoreThreadsThanAllowed) {
  for (const unsigned threads : {1, 3}) {
    std::vector<std::thread::id> runners(500);
    in_parallel(
        runners.size(), [&](std::size_t part) { runners[part] = std::this_thread::get_id(); },
        threads);
    const std::set distinct(runners.begin(), runners.end());
    EXPECT_LE(distinct.size(), threads);
    EXPECT_FALSE(distinct.contains(std::thread::id()));
  }
}

TEST(Parallel, AnErrorOnAnotherThreadReachesTheCaller) {
  const auto fail_in_the_last = [](std::size_t part) {
    if (part == 2) throw std::out_of_range("the last");
  };
  EXPECT_THROW(in_parallel(3, fail_in_the_last), std::out_of_range);
}

}  // namespace
}  // namespace umpc
