#include "umpc/sim/engine/capacity.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "umpc/base/errors.hpp"

namespace umpc {
namespace {

using ::testing::HasSubstr;

constexpr Workload bank{4522, 239'573};
constexpr Workload all_pairs{4522, 20'493'693};
constexpr Workload large{100'001, 5'299'960};

std::string refusal(NetworkModel model, Workload workload, Bytes memory = {8'000'000'000}) {
  try {
    check_capacity(model, workload, memory);
  } catch (const SettingError& error) {
    EXPECT_EQ(error.key(), "platform.model");
    return error.what();
  }
  return "";
}

TEST(Capacity, FlowModelsTakeTheBankRunAndReferLargerOnesToQueue) {
  for (const NetworkModel model : {NetworkModel::flow, NetworkModel::tcp}) {
    EXPECT_EQ(refusal(model, bank), "");
    EXPECT_THAT(refusal(model, all_pairs), HasSubstr("set platform.model to queue"));
    EXPECT_THAT(refusal(model, large, {1'000'000'000'000}), HasSubstr("its time grows"));
    EXPECT_THAT(refusal(model, bank, {200'000'000}), HasSubstr("may use 0.2 GB here"));
  }
}

TEST(Capacity, AMillionLightPartiesAreEstimatedAboveWhatTheyTakeAndFitSixteenGigabytes) {
  const Workload million{1'000'001, 52'999'960, false, true};
  EXPECT_THAT(gigabytes(estimate_memory(NetworkModel::queue, million)),
              ::testing::AllOf(::testing::Gt(11.7), ::testing::Lt(15)));
}

TEST(Capacity, QueueIsBoundOnlyByMemory) {
  EXPECT_EQ(refusal(NetworkModel::queue, all_pairs), "");
  EXPECT_EQ(refusal(NetworkModel::queue, large), "");
  EXPECT_THAT(refusal(NetworkModel::queue, {100'001, 10'000'000'000}), HasSubstr("no model"));
  EXPECT_THAT(refusal(NetworkModel::flow, {~0U, ~std::uint64_t{0}}), HasSubstr("no model"));
}

}  // namespace
}  // namespace umpc
