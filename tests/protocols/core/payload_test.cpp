#include "umpc/protocols/core/payload.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "umpc/base/random.hpp"

namespace umpc {
namespace {

TEST(Payload, ReturnsFieldsOfEveryWidthAcrossWordBoundaries) {
  RandomStream random = Randomness(1).stream(Purpose::input_shares);
  std::vector<std::pair<Word, unsigned>> fields;
  Payload payload;
  std::uint64_t bits = 0;
  for (int i = 0; i < 2000; ++i) {
    const auto& [field, width] = fields.emplace_back(random(), 1 + random.below(64));
    payload.append(field, width);
    bits += width;
    if (i % 7 == 0) payload = Payload(payload);
  }
  EXPECT_EQ(payload.size().value, bits);
  PayloadReader reader(payload);
  for (const auto& [field, width] : fields) {
    ASSERT_EQ(reader.take(width), field << (64 - width) >> (64 - width));
  }
  EXPECT_TRUE(reader.finished());
  EXPECT_THROW(reader.take(1), std::out_of_range);
}

TEST(Payload, JoinsAndSplitsAtEveryLengthAroundThoseWhereItGrows) {
  RandomStream random = Randomness(1).stream(Purpose::input_shares);
  std::vector<Word> words(5);
  for (Word& word : words) word = random();
  const auto bit_by_bit = [&](Payload payload, std::uint64_t bits) {
    for (std::uint64_t bit = 0; bit < bits; ++bit) payload.append(words[bit / 64] >> bit % 64, 1);
    return payload;
  };
  for (std::uint64_t first = 0; first <= 260; ++first) {
    for (const std::uint64_t second : {0, 1, 63, 64, 65, 128, 129, 300}) {
      Payload joined;
      joined.append_words(words, first);
      joined.append(bit_by_bit({}, second));
      ASSERT_EQ(joined, bit_by_bit(bit_by_bit({}, first), second)) << first << " " << second;

      std::vector<Word> read(words.size());
      joined.read_words(first, second, read.data());
      for (std::uint64_t bit = 0; bit < 64 * read.size(); ++bit) {
        ASSERT_EQ(read[bit / 64] >> bit % 64 & 1,
                  bit < second ? words[bit / 64] >> bit % 64 & 1 : 0);
      }
    }
  }
}

TEST(Payload, EqualityLooksAtEveryBit) {
  Payload a(1, 64);
  Payload b = a;
  EXPECT_EQ(a, b);
  a.append(0, 1);
  b.append(1, 1);
  EXPECT_NE(a, b);
}

TEST(Ring, ReadsTwosComplement) {
  EXPECT_EQ(Ring(4).to_signed(0b1000), -8);
  EXPECT_EQ(Ring(4).to_signed(0b10111), 7);
  EXPECT_EQ(Ring(40).from_signed(-1), (Word{1} << 40) - 1);
  EXPECT_EQ(Ring(64).to_signed(~Word{0}), -1);
  EXPECT_THROW(Ring(65), std::invalid_argument);
}

}  // namespace
}  // namespace umpc
