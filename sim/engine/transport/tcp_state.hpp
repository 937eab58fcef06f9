#pragma once

#include <cstdint>

#include "umpc/sim/engine/process/pool.hpp"
#include "umpc/sim/engine/transport/cubic.hpp"
#include "umpc/sim/engine/transport/packet_links.hpp"
#include "umpc/sim/engine/transport/round_trip.hpp"

namespace umpc::engine {

/// A packet's worth of a stream, from its first sending until it and all before it are
/// acknowledged. A direction's segments are numbered from 0.
struct Segment {
  Seconds first_sent;
  Seconds last_sent;
  std::uint32_t number = 0;
  std::uint32_t round = 0;  ///< The sender's, at its first sending.
  std::uint16_t size = 0;
  PacketUse use = PacketUse::messages;
  bool presumed_lost = false;  ///< And not sent again since.
  bool acknowledged = false;
  SegmentId next = none;

  // The receiver's part.
  bool received = false;
  float received_age = 0;  ///< Of the copy that came first. Positive only if one was lost.
  SegmentId next_received = none;

  [[nodiscard]] bool was_repeated() const { return last_sent > first_sent; }
  [[nodiscard]] Seconds received_copy_sent() const {
    // An age has fewer digits than a time.
    if (received_age == static_cast<float>((last_sent - first_sent).value)) return last_sent;
    return first_sent + Seconds{received_age};
  }
};

/// What one call wrote to a stream, until the other end has all of it.
struct Writing {
  Bytes missing;
  Seconds written;
  std::uint32_t round = 0;
  MessageId message = none;
  std::uint32_t next = none;
};

enum class Repair : std::uint8_t { not_needed, fast_recovery, after_timeout };
enum class TimerKind : std::uint8_t { syn, probe, reordering, timeout };

struct Sender {
  Chain<Segment> segments;
  Chain<Writing> writings;
  Bytes unsent;
  Seconds last_sent;
  Seconds last_repeated;
  std::uint32_t oldest = 0;  ///< The number of the first in `segments`,
  std::uint32_t next = 0;    ///< and of the one after the last.
  std::uint32_t acknowledged = 0;
  std::uint32_t presumed_lost = 0;
  std::uint32_t round = 0;      ///< A round ends when a segment first sent in it is acknowledged,
  std::uint32_t round_end = 0;  ///< which is this one.
  std::uint32_t repair_end = 0;
  std::uint32_t probe_end = 0;  ///< `next` at the probe that is unanswered, or 0.

  // How much of the window was used, until `usage_end` is reached. An unused one does not grow.
  std::uint32_t usage_end = 0;
  std::uint32_t most_outstanding = 0;
  bool filled_window = false;

  Repair repair = Repair::not_needed;
  std::uint8_t timeouts = 0;  ///< In a row.
  std::uint16_t unsent_handshake = 0;

  // Of the acknowledged packet that was sent last. What was sent well before it is lost (RACK).
  std::uint32_t newest_number = 0;
  Seconds newest_sent;
  Seconds newest_round_trip;

  RoundTrip round_trip;
  Cubic congestion;

  [[nodiscard]] std::uint32_t outstanding() const { return next - oldest; }
  [[nodiscard]] std::uint32_t beyond_gap() const { return acknowledged - oldest; }
  [[nodiscard]] std::uint32_t in_flight() const { return next - acknowledged - presumed_lost; }
  [[nodiscard]] Seconds timeout() const { return round_trip.timeout(timeouts); }
};

struct Receiver {
  /// In order of arrival, those of which the sender has yet to hear.
  Chain<Segment, &Segment::next_received> news;
  std::uint32_t receptions = 0;
  std::uint32_t next = 0;  ///< The number of the first that is missing.
  Seconds last_received;
  Seconds ack_due = never;
  std::uint16_t unacknowledged = 0;  ///< Bytes.
  std::uint16_t full_segment = linux_tcp::presumed_segment;
  std::uint8_t quick_acks = linux_tcp::quick_acks;
  bool holds_short_segment = false;
  bool conversing = false;  ///< It answered at once, so an answer may carry the next ACK too.
  PacketUse ack_use = PacketUse::handshake;

  [[nodiscard]] bool has_gap() const { return receptions > next; }
  void count_ack() {
    ack_due = never;
    unacknowledged = 0;
    holds_short_segment = false;
  }
};

enum class EndState : std::uint8_t { listening, opening, open, abandoned };

struct End {
  PartyId host = 0;
  Route route;  ///< To the other end.
  EndState state = EndState::listening;
  TimerKind timer_kind = TimerKind::syn;
  Seconds timer = never;
  Seconds wake = never;  ///< The first event in the calendar for `timer` or `ack_due`.
  Receiver receiver;
  Sender sender;
  Seconds first_syn;
  Seconds heard_syn;     ///< When it sent the copy that came first.
  Seconds last_arrival;  ///< Under jitter.
};

}  // namespace umpc::engine
