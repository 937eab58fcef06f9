#include <algorithm>

#include <gtest/gtest.h>

#include "toys.hpp"
#include "umpc/sim/engine/process/encoding.hpp"

namespace umpc::testing {
namespace {

using Counting = UnderModel;
INSTANTIATE_TEST_SUITE_P(, Counting,
                         ::testing::Values(NetworkModel::queue, NetworkModel::flow,
                                           NetworkModel::tcp),
                         model_name);

TEST_P(Counting, CostsEqualTheirClosedForms) {
  const Measurement measured = run(miniature(20, 3), star(GetParam()));
  EXPECT_EQ(measured.outcome.estimate, 190);
  EXPECT_EQ(measured.outcome.offline.value, 17);
  EXPECT_EQ(measured.rounds, 4);
  EXPECT_EQ(measured.messages, 120 + 57 + 20);
  EXPECT_EQ(measured.bits.value, 120 * 80 + 57 * 40 + 20 * 40);
  EXPECT_EQ(measured.wire_bytes.value, 120 * 72 + 77 * 67);

  const std::array<unsigned, 4> rounds{1, 2, 1, 1};
  const std::array<unsigned, 4> messages{40, 80, 57, 20};
  for (std::size_t phase = 0; phase < 4; ++phase) {
    EXPECT_EQ(measured.phases[phase].rounds, rounds[phase]);
    EXPECT_EQ(measured.phases[phase].messages, messages[phase]);
  }
  EXPECT_EQ(measured.in(Phase::aggregation).end, measured.seconds);

  EXPECT_EQ(measured.participants[0].sent.value, 6 * 80 + 19 * 40 + 40);
  EXPECT_EQ(measured.participants[0].received.value, 6 * 80 + 2 * 40);
  EXPECT_EQ(measured.participants[9].received.value, 6 * 80 + 3 * 40);
  EXPECT_EQ(measured.participants[9].operations.value, 3 * 109);
  EXPECT_EQ(measured.participants[20].received.value, 20 * 40);
}

TEST_P(Counting, LinksCarryEveryByteThatCrossesThem) {
  const Measurement measured = run(gather(10), star(GetParam()));
  ASSERT_EQ(measured.links.size(), 11);
  const LinkLoad& busiest =
      *std::max_element(measured.links.begin(), measured.links.end(),
                        [](const LinkLoad& a, const LinkLoad& b) { return a.busy < b.busy; });
  EXPECT_EQ(busiest.messages, 10);
  EXPECT_EQ(busiest.bytes.value, 670);
  EXPECT_DOUBLE_EQ(busiest.bandwidth.value, 10e6);
  EXPECT_DOUBLE_EQ(busiest.busy.value, 670 * 8 / 10e6);
}

TEST_P(Counting, TwoRunsGiveTheSameBytes) {
  SimulationOptions options;
  options.trace = true;
  options.recording.messages_of.assign(31, true);
  EXPECT_EQ(engine::encoded(run(miniature(30, 4), star(GetParam()), options)),
            engine::encoded(run(miniature(30, 4), star(GetParam()), options)));
}

TEST_P(Counting, RoundsFollowCausesNotTimeOrExchangeNumbers) {
  // Party 0's second task sends long after its first has received, but has consumed nothing.
  const Toy toy(2, [](Channel& channel) {
    const Step late{Phase::noise, 9};
    if (channel.self() == 1) return channel.send(0, sharing, bytes(1));
    if (channel.self() == 2) return void(receive_from(channel, late, {0}));
    channel.side_by_side([](Channel& first) { receive_from(first, sharing, {1}); },
                         [&](Channel& second) {
                           second.compute(Phase::noise, {5'000'000'000});
                           second.send(2, late, bytes(1));
                         });
  });
  EXPECT_EQ(run(toy, star(GetParam())).rounds, 1);
}

TEST_P(Counting, NestedAndRepeatedTasksJoinAtTheDeepest) {
  const auto exchange = [](Phase phase, unsigned first, unsigned count) {
    return [=](Channel& channel) {
      for (unsigned i = first; i < first + count; ++i) {
        const Step step{phase, static_cast<std::uint16_t>(i)};
        channel.send(1 - channel.self(), step, bytes(1));
        receive_from(channel, step, {0, 1});
      }
    };
  };
  const Toy toy(1, [&](Channel& channel) {
    channel.side_by_side(exchange(Phase::sharing, 0, 1), [&](Channel& inner) {
      inner.side_by_side(exchange(Phase::noise, 0, 2), exchange(Phase::noise, 10, 3));
    });
    channel.side_by_side(exchange(Phase::computing, 0, 4), exchange(Phase::noise, 20, 2));
  });
  const Measurement measured = run(toy, star(GetParam()));
  EXPECT_EQ(measured.rounds, 7);
  EXPECT_EQ(measured.in(Phase::noise).rounds, 5);
  EXPECT_EQ(measured.in(Phase::computing).rounds, 4);
  EXPECT_EQ(measured.in(Phase::aggregation).start.value, 0);
}

TEST_P(Counting, PayloadsOfEverySizeArriveWhole) {
  constexpr PartyId parties = 20;
  const Toy toy(parties, [](Channel& channel, double& intact) {
    if (channel.self() < parties) return channel.send(parties, noise, bytes(channel.self()));
    unsigned size = 0;
    for (const Payload& payload : channel.receive(noise, first_parties(parties))) {
      intact += payload == bytes(size++) ? 1 : 0;
    }
  });
  PlatformSettings settings;
  settings.model = GetParam();
  const Measurement measured = run(toy, settings);
  EXPECT_EQ(measured.outcome.estimate, parties);
  EXPECT_EQ(measured.bits.value, 8 * parties * (parties - 1) / 2);
}

TEST_P(Counting, PayloadsComeInTheOrderOfTheirSenders) {
  const Toy toy(3, [](Channel& channel, double& estimate) {
    if (channel.self() < 3) {
      channel.compute(Phase::sharing, {std::uint64_t{3 - channel.self()} * 1'000'000});
      return channel.send(3, sharing, {channel.self() + 1, 4});
    }
    for (const Payload& digit : receive_from(channel, sharing, {0, 1, 2, 3})) {
      estimate = 10 * estimate + static_cast<double>(digit.field_at(0, 4));
    }
  });
  const Measurement measured = run(toy, star(GetParam()));
  EXPECT_EQ(measured.outcome.estimate, 123);
  EXPECT_EQ(measured.wire_bytes.value, 3 * 63);
}

TEST(Recording, KeepsOnlyWhatWasAskedFor) {
  const Toy toy(3, [](Channel& channel) {
    const PartyId self = channel.self();
    channel.note({sharing, Fact::input, channel.keeps_notes() ? 40 + self : 0});
    channel.send((self + 1) % 4, sharing, bytes(20 + self));
    receive_from(channel, sharing, {(self + 3) % 4});
  });
  SimulationOptions options;
  options.recording = {{false, false, true, false}, {false, true, false, false}};
  const Transcript transcript = run(toy, {}, options).transcript;

  ASSERT_EQ(transcript.notes.size(), 4);
  EXPECT_TRUE(transcript.notes[1].empty());
  ASSERT_EQ(transcript.notes[2].size(), 1);
  EXPECT_EQ(transcript.notes[2][0].value, 42);
  ASSERT_EQ(transcript.messages.size(), 2);
  EXPECT_EQ(transcript.messages[0].payload, bytes(20));
  EXPECT_EQ(transcript.messages[1].payload, bytes(21));
  EXPECT_EQ(transcript.messages[1].to, 2);
  EXPECT_EQ(transcript.messages[1].round, 1);
  EXPECT_DOUBLE_EQ(transcript.messages[1].arrived.value, 0.025 + 83 * 8 / 10e6);
}

}  // namespace
}  // namespace umpc::testing
