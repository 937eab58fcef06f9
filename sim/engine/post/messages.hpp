#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <utility>

#include "umpc/base/units.hpp"
#include "umpc/platforms/network_map.hpp"
#include "umpc/protocols/core/payload.hpp"
#include "umpc/protocols/core/step.hpp"
#include "umpc/sim/engine/process/pool.hpp"

namespace umpc::engine {

using MessageId = std::uint32_t;
using BurstId = std::uint32_t;
using CauseId = std::uint32_t;
using PassageId = std::uint32_t;

/// The longest causal chains that lead to a point: of all messages, and of each phase's.
struct Depth {
  std::uint32_t rounds = 0;
  std::array<std::uint32_t, all_phases.size()> in_phase{};
  std::uint32_t hops = 0;  ///< A relayed message is two.

  [[nodiscard]] Depth after_message_in(Phase phase) const {
    Depth next = *this;
    ++next.rounds;
    ++next.hops;
    ++next.in_phase[static_cast<std::size_t>(phase)];
    return next;
  }
  void join(const Depth& other) {
    rounds = std::max(rounds, other.rounds);
    hops = std::max(hops, other.hops);
    for (std::size_t phase = 0; phase < in_phase.size(); ++phase) {
      in_phase[phase] = std::max(in_phase[phase], other.in_phase[phase]);
    }
  }
};

/// What is common to the messages that one task sends in one step without a pause.
struct Burst {
  Seconds sent;
  PartyId from = 0;
  Step step;
  Depth depth;             ///< With the message itself.
  CauseId cause = none;    ///< The last thing that the sender waited for.
  std::uint32_t rank = 0;  ///< At equal times the lower goes first.
};

/// Half a cache line, since forty million can be in flight. Its sender is in its Burst.
class Message {
 public:
  Message(PartyId receiver, Payload&& payload)
      : to(receiver),
        bits_(static_cast<std::uint32_t>(std::min<std::uint64_t>(payload.size().value, none))) {
    if (is_long()) {
      long_ = new Payload(std::move(payload));
    } else if (bits_ > 0) {
      word_ = payload.field_at(0, bits_);
    }
  }

  [[nodiscard]] Bits size() const { return bits_ == none ? long_->size() : Bits{bits_}; }

  [[nodiscard]] Payload copy_of_payload() const {
    if (is_long()) return *long_;
    return bits_ == 0 ? Payload() : Payload(word_, bits_);
  }

  void prefetch_payload() const {
    if (is_long()) __builtin_prefetch(long_, 1);
  }

  /// At most once.
  void move_payload_to(Payload& empty) {
    if (is_long()) {
      empty = std::move(*std::unique_ptr<Payload>(long_));
    } else if (bits_ > 0) {
      empty.append(word_, bits_);
    }
  }

  Seconds arrival;  ///< Of its last bit at its receiver. Until then the network may use it.
  PartyId to;
  BurstId burst = none;
  union {
    MessageId next = none;  ///< In whichever list it is on.
    PassageId passage;      ///< Once a transport has it, which keeps no such lists.
  };

 private:
  [[nodiscard]] bool is_long() const { return bits_ > Ring::widest; }

  std::uint32_t bits_;  ///< `none` if there are more.
  union {
    Word word_ = 0;
    Payload* long_;
  };
};
static_assert(sizeof(Message) == cache_line / 2);

/// The messages that were sent and not yet read. They never move.
class Messages {
 public:
  Message& operator[](MessageId id) const { return pool_[id]; }

  MessageId add(PartyId to, Payload&& payload) {
    ++unread_;
    return pool_.emplace(to, std::move(payload));
  }

  void take(MessageId id, Payload& empty) {
    pool_[id].move_payload_to(empty);
    pool_[id].burst = none;
    pool_.remove(id);
    --unread_;
  }

  /// Null if all were read.
  [[nodiscard]] const Message* any_unread() const {
    if (unread_ == 0) return nullptr;
    MessageId id = 0;
    while (pool_[id].burst == none) ++id;
    return &pool_[id];
  }

 private:
  Pool<Message> pool_;
  std::uint32_t unread_ = 0;
};

}  // namespace umpc::engine
