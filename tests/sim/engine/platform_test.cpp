#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/files.hpp"
#include "toys.hpp"
#include "umpc/sim/engine/check_platform.hpp"

namespace umpc::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr double rounding = 3e-9;

class OnFile : public UnderModel {
 protected:
  /// The parties are on host a and the aggregator on host b.
  PlatformSettings two_hosts(std::string_view links_and_routes, int cores = 1) {
    PlatformSettings settings;
    settings.model = GetParam();
    settings.placement.parties = {PlacementRule::named, {"a"}};
    settings.placement.aggregator = {PlacementRule::named, {"b"}};
    settings.file = scratch_.write("two.xml", fmt::format(R"(<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><zone id="world" routing="Full">
<host id="a" speed="1Gf" core="{}"/><host id="b" speed="1Gf"/>{}
</zone></platform>)",
                                                          cores, links_and_routes));
    return settings;
  }

  /// A one-word message takes 1 ms on this link, after 10 ms of latency.
  PlatformSettings one_link(std::string_view policy, int cores = 1) {
    return two_hosts(
        fmt::format(R"(<link id="l" bandwidth="67kBps" latency="10ms" sharing_policy="{}"/>
<route src="a" dst="b"><link_ctn id="l" {}/></route>)",
                    policy, policy == "SPLITDUPLEX" ? R"(direction="UP")" : ""),
        cores);
  }

 private:
  ScratchDirectory scratch_;
};

INSTANTIATE_TEST_SUITE_P(, OnFile, ::testing::Values(NetworkModel::queue, NetworkModel::flow),
                         model_name);

TEST_P(OnFile, SharingPoliciesDecideWhoQueuesBehindWhom) {
  // Four messages go each way at once.
  const Toy toy(4, [](Channel& channel, double& estimate) {
    for (PartyId party = 0; channel.self() == 4 && party < 4; ++party) {
      channel.send(party, noise, bytes(5));
    }
    add_up(channel, 4, estimate);
    receive_from(channel, noise, {4});
  });
  const auto last_arrival = [&](std::string_view policy) {
    const Measurement measured = run(toy, one_link(policy));
    return std::max(measured.seconds, measured.in(Phase::noise).end).value;
  };
  EXPECT_NEAR(last_arrival("SHARED"), 0.018, rounding);
  EXPECT_NEAR(last_arrival("SPLITDUPLEX"), 0.014, rounding);
  EXPECT_NEAR(last_arrival("FATPIPE"), 0.011, rounding);
}

TEST_P(OnFile, ABackboneInTheMiddleOfARouteIsItsBottleneck) {
  const PlatformSettings settings = two_hosts(R"(
<link id="in" bandwidth="670kBps" latency="1ms"/>
<link id="pipe" bandwidth="1GBps" latency="2ms" sharing_policy="FATPIPE"/>
<link id="backbone" bandwidth="67kBps" latency="3ms"/>
<link id="out" bandwidth="134kBps" latency="4ms"/>
<route src="a" dst="b">
<link_ctn id="in"/><link_ctn id="pipe"/><link_ctn id="backbone"/><link_ctn id="out"/></route>)");
  EXPECT_NEAR(run(gather(1), settings).seconds.value, 0.011, rounding);
  const Measurement measured = run(gather(200), settings);
  EXPECT_NEAR(measured.seconds.value, 0.21, rounding);
  EXPECT_EQ(measured.critical_path.links.size(), 4);
}

TEST_P(OnFile, TwoLinkRoutesToOneHostKeepTheirOwnLastLinks) {
  PlatformSettings settings = two_hosts(R"(<host id="c" speed="1Gf"/>
<link id="from_a" bandwidth="670kBps" latency="1ms"/>
<link id="from_c" bandwidth="670kBps" latency="2ms"/>
<link id="near" bandwidth="67kBps" latency="10ms"/>
<link id="far" bandwidth="33.5kBps" latency="40ms"/>
<route src="a" dst="b"><link_ctn id="from_a"/><link_ctn id="near"/></route>
<route src="c" dst="b"><link_ctn id="from_c"/><link_ctn id="far"/></route>)");
  for (const auto& hosts : {std::vector<std::string>{"a", "c"}, {"c", "a"}}) {
    settings.placement.parties = {PlacementRule::named, hosts};
    EXPECT_NEAR(run(gather(2), settings).seconds.value, 0.044, rounding);
  }
}

TEST_P(OnFile, PartiesOnOneHostShareItsCoresAndTheirMessagesCount) {
  const auto compute = [](Channel& channel) {
    if (channel.self() < 6) channel.compute(Phase::computing, {1'000'000});
  };
  const auto end_with = [&](int cores) {
    return run(Toy(6, compute), one_link("SHARED", cores)).in(Phase::computing).end.value;
  };
  EXPECT_NEAR(end_with(1), 0.006, 1e-15);
  EXPECT_NEAR(end_with(4), 0.0015, 1e-15);
  EXPECT_NEAR(end_with(8), 0.001, 1e-15);

  const Measurement measured = run(miniature(6, 2), one_link("SHARED"));
  EXPECT_EQ(measured.messages, 36 + 10 + 6);
  EXPECT_EQ(measured.rounds, 4);
  EXPECT_EQ(measured.participants[5].host, "a");
}

TEST_P(OnFile, ABadPlatformIsAnInputErrorThatNamesItsFile) {
  const std::string link = R"(<link id="l" bandwidth="1MBps" latency="1ms"/>)";
  const std::string route = R"(<route src="a" dst="b"><link_ctn id="l"/></route>)";
  // Given a route twice, SimGrid aborts.
  const std::string doubled = link + route + route;
  for (const std::string& content : {link, route, doubled}) {
    const PlatformSettings settings = two_hosts(content);
    EXPECT_THAT(failure_of<InputError>(gather(2), settings),
                AllOf(HasSubstr("two.xml"), Not(HasSubstr("Backtrace")), Not(HasSubstr("\n"))));
    EXPECT_THROW(check_platform(settings, {2}, Randomness(1)), InputError);
  }
  EXPECT_THAT(check_platform(two_hosts(link + route), {2}, Randomness(1)),
              ::testing::Contains(HasSubstr("share")));
}

TEST(Queue, AgreesWithFlowWhenOneRoundFillsABackbone) {
  // Each party sends to its neighbour at the other site.
  const Toy toy(400, [](Channel& channel) {
    if (channel.self() == 400) return;
    channel.send(channel.self() ^ 1, sharing, bytes(5));
    receive_from(channel, sharing, {channel.self() ^ 1});
  });
  const auto end_under = [&](NetworkModel model) {
    PlatformSettings settings = star(model, 0.005);
    settings.topology = Topology::grid;
    settings.shape.rows = 1;
    settings.shape.columns = 2;
    settings.backbone_bandwidth = {1e6};
    return run(toy, settings).in(Phase::sharing).end.value;
  };
  EXPECT_GT(end_under(NetworkModel::queue), 200 * 67 * 8 / 1e6);
  EXPECT_NEAR(end_under(NetworkModel::queue) / end_under(NetworkModel::flow), 1, 0.02);
}

PlatformSettings on_case(const char* name, NetworkModel model) {
  return {.model = model, .file = source_directory() / "tests/cases/networks" / name};
}

TEST(NetworkFiles, MessagesQueueAtTheEndOfARouteIntoADijkstraZone) {
  PlatformSettings settings = on_case("dijkstra-zone.xml", NetworkModel::queue);
  settings.placement.aggregator = {PlacementRule::named, {"server"}};
  // The 50 near messages have passed the server's slow link when the 10 far ones reach it.
  EXPECT_NEAR(run(gather(60), settings).seconds.value, 0.1 + 10 * 67 * 8 / 300e3, 1e-4);
}

TEST(NetworkFiles, ALoneMessagesAcknowledgementsAreTransmission) {
  const Measurement measured = run(gather(1), on_case("one-shared-link.xml", NetworkModel::lv08));
  EXPECT_NEAR(measured.critical_path.split.transmission.value, 67 * 8 / 1e6 * 1.05 / 0.97,
              rounding);
  EXPECT_NEAR(measured.critical_path.split.queueing.value, 0, rounding);
}

class Faults : public UnderModel {
 protected:
  static PlatformSettings with(Fault fault, double fails_at) {
    PlatformSettings settings = star(GetParam());
    fault.fails_at = Seconds{fails_at};
    settings.faults = {fault};
    return settings;
  }
};

INSTANTIATE_TEST_SUITE_P(, Faults,
                         ::testing::Values(NetworkModel::queue, NetworkModel::flow,
                                           NetworkModel::tcp),
                         model_name);

TEST_P(Faults, AFailedHostStallsTheRunAndTheCauseComesFirst) {
  const std::string report = failure_of<Stalled>(miniature(100, 3), with({.party = 50}, 0.01));
  const std::size_t failure = report.find("(party 50) failed at 0.01 s");
  const std::size_t cause =
      report.find("sharing phase, party 49 and party 51 wait for party 50, whose host failed");
  const std::size_t effect = report.find("aggregation phase, the aggregator waits for party 47");
  EXPECT_LT(failure, cause) << report;
  EXPECT_LT(cause, effect) << report;
  EXPECT_NE(effect, std::string::npos) << report;
}

TEST_P(Faults, AFailedLinkLosesTheMessagesThatNeedIt) {
  const std::string link = run(gather(3), star(GetParam())).links.front().name;
  EXPECT_THAT(
      failure_of<Stalled>(gather(3), with({.target = FaultTarget::link, .name = link}, 0.02)),
      AllOf(HasSubstr("1 of 4 participants"), HasSubstr("link '" + link + "' failed at 0.02 s"),
            HasSubstr("the aggregator waits for party 0, whose message was lost")));
}

TEST_P(Faults, AHostThatFailsWhileComputingNeverFinishes) {
  const Toy toy(0, [](Channel& channel) { channel.compute(Phase::noise, {1'000'000'000}); });
  const std::string host = run(toy).participants[0].host;
  EXPECT_THAT(failure_of<Stalled>(toy, with({.target = FaultTarget::host, .name = host}, 0.5)),
              HasSubstr("(the aggregator) failed at 0.5 s"));
}

TEST_P(Faults, AFailureAfterThePartysLastMessageArrivedChangesNothing) {
  const Toy toy(2, [](Channel& channel, double& estimate) {
    if (channel.self() == 1) channel.compute(Phase::noise, {2'000'000'000});
    add_up(channel, 2, estimate);
  });
  EXPECT_EQ(run(toy, with({.party = 0}, 1)).seconds, run(toy, star(GetParam())).seconds);
}

TEST_P(Faults, TheReportStaysShortWhenManyFail) {
  const std::string report = failure_of<Stalled>(
      miniature(200, 3), with({.target = FaultTarget::fraction, .fraction = 0.5}, 0));
  EXPECT_THAT(report, HasSubstr("(95 more hosts or links failed)"));
  EXPECT_LT(report.size(), 2000);
}

}  // namespace
}  // namespace umpc::testing
