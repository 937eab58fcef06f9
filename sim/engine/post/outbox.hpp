#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "umpc/sim/engine/ledger/ledger.hpp"
#include "umpc/sim/engine/post/messages.hpp"

namespace umpc::engine {

/// Holds the messages that are sent at one time, so that they leave in an order that does not
/// depend on which actor ran first.
class Outbox {
 public:
  Outbox(Messages& messages, const Ledger& ledger) : messages_(messages), ledger_(ledger) {}

  void add(MessageId id) {
    const Message& message = messages_[id];
    if (!bursts_.empty() && bursts_.back().burst == message.burst) {
      messages_[bursts_.back().last].next = id;
      bursts_.back().last = id;
    } else {
      const Burst& burst = ledger_.burst_of(message);
      bursts_.push_back({burst.rank, burst.from, message.burst, id, id});
    }
  }

  template <class Launch>
  void empty_into(const Launch& launch) {
    std::sort(bursts_.begin(), bursts_.end(), [](const Outgoing& a, const Outgoing& b) {
      return std::tie(a.rank, a.from, a.burst) < std::tie(b.rank, b.from, b.burst);
    });
    for (const Outgoing& outgoing : bursts_) {
      for (MessageId id = outgoing.first; id != none;) {
        const MessageId next = messages_[id].next;
        launch(id);
        id = next;
      }
    }
    bursts_.clear();
  }

 private:
  struct Outgoing {
    std::uint32_t rank;
    PartyId from;
    BurstId burst;
    MessageId first;
    MessageId last;
  };

  Messages& messages_;
  const Ledger& ledger_;
  std::vector<Outgoing> bursts_;
};

}  // namespace umpc::engine
