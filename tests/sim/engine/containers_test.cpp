#include <gtest/gtest.h>

#include <array>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "umpc/base/random.hpp"
#include "umpc/sim/engine/actors/timetable.hpp"
#include "umpc/sim/engine/process/pool.hpp"

namespace umpc::engine {
namespace {

TEST(Timetable, GivesTheSameFirstAsASortedSet) {
  constexpr std::array times{
      -0.0, 0.0, 5e-324, 1e-9, 0.025, 3.0, std::numeric_limits<double>::infinity()};
  RandomStream random = Randomness(1).stream(Purpose::edges);
  Timetable<Turn> timetable;
  std::multiset<std::pair<double, std::uint64_t>> sorted;
  const auto draw = [&] {
    const auto [time, number] = *sorted.emplace(times[random.below(times.size())], random());
    return Turn({time}, number);
  };
  for (int step = 0; step < 2000 || !sorted.empty(); ++step) {
    const std::uint64_t choice = step < 2000 ? random.below(4) : 0;
    if (sorted.empty() || choice >= 2) {
      timetable.add(draw());
      continue;
    }
    ASSERT_EQ(std::pair(timetable.first().time().value, timetable.first().number()),
              *sorted.begin());
    sorted.erase(sorted.begin());
    choice == 0 ? timetable.remove_first() : timetable.replace_first(draw());
  }
  EXPECT_TRUE(timetable.empty());
}

TEST(Pool, ReusesFreedPlacesAndKeepsTheOthers) {
  // Large, so that they fill several blocks.
  using Item = std::array<std::uint64_t, 4096>;
  RandomStream random = Randomness(1).stream(Purpose::edges);
  Pool<Item> pool;
  std::map<std::uint32_t, std::uint64_t> held;
  std::size_t most = 0;
  for (int step = 0; step < 2000; ++step) {
    if (!held.empty() && random.below(3) == 0) {
      const auto gone = std::next(held.begin(), static_cast<int>(random.below(held.size())));
      pool.remove(gone->first);
      held.erase(gone);
    } else {
      const std::uint64_t value = random();
      ASSERT_TRUE(held.emplace(pool.add({value}), value).second);
      most = std::max(most, held.size());
    }
  }
  EXPECT_EQ(pool.made(), most);
  for (const auto& [id, value] : held) EXPECT_EQ(pool[id].front(), value);
}

}  // namespace
}  // namespace umpc::engine
