#pragma once

#include <cstdint>
#include <functional>

#include <simgrid/forward.h>

#include "umpc/base/units.hpp"
#include "umpc/sim/engine/actors/timetable.hpp"

namespace umpc::engine {

/// SimGrid's clock.
Seconds now();

class Alarm {
 public:
  /// `ticket` is what Agenda::set() returned.
  virtual void ring(std::uint64_t ticket) = 0;

 protected:
  ~Alarm() = default;
};

/// The alarms of a run, behind one SimGrid timer for the next.
class Agenda {
 public:
  /// `when_quiet` is called once nobody has anything left to do at the present time.
  explicit Agenda(std::function<void()> when_quiet) : when_quiet_(std::move(when_quiet)) {}

  /// Alarms for the same time ring in the order they were set.
  std::uint64_t set(Seconds time, Alarm& alarm);

  /// Whether no alarm rings before this time.
  [[nodiscard]] bool clear_until(Seconds time) const {
    return entries_.empty() || time <= entries_.first().time();
  }

  /// An actor can run; and it has begun to.
  void actor_woken() { ++woken_; }
  void actor_resumed();

 private:
  struct Entry : Turn {
    Alarm* alarm;
  };

  void tick_by(Seconds time);
  void tick();

  std::function<void()> when_quiet_;
  Timetable<Entry> entries_;
  std::uint64_t tickets_ = 0;
  std::uint64_t woken_ = 0;
  bool ticking_ = false;
  simgrid::kernel::timer::Timer* timer_ = nullptr;
};

/// Waits until it is woken, when its alarm rings.
class Sleeper : public Alarm {
 public:
  void wake_at(Seconds time) { agenda_.set(time, *this); }

 protected:
  explicit Sleeper(Agenda& agenda) : agenda_(agenda) {}
  ~Sleeper() = default;

  [[nodiscard]] Agenda& agenda() const { return agenda_; }

 private:
  Agenda& agenda_;
};

}  // namespace umpc::engine
