#include "umpc/sim/engine/actors/agenda.hpp"

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u/Engine.hpp>

namespace umpc::engine {

Seconds now() { return {simgrid::s4u::Engine::get_clock()}; }

std::uint64_t Agenda::set(Seconds time, Alarm& alarm) {
  entries_.add({{time, ++tickets_}, &alarm});
  if (!ticking_) tick_by(time);
  return tickets_;
}

void Agenda::actor_resumed() {
  --woken_;
  // A timer for the present goes off after every actor that can run now has run.
  tick_by(now());
}

void Agenda::tick_by(Seconds time) {
  if (timer_ != nullptr) {
    if (timer_->get_date() <= time.value) return;
    timer_->remove();
  }
  timer_ = simgrid::kernel::timer::Timer::set(time.value, [this] { tick(); });
}

void Agenda::tick() {
  timer_ = nullptr;
  ticking_ = true;
  for (const Seconds present = now(); !entries_.empty() && entries_.first().time() <= present;) {
    const Entry entry = entries_.first();
    entries_.remove_first();
    if (!entries_.empty()) __builtin_prefetch(entries_.first().alarm);
    entry.alarm->ring(entry.number());
  }
  if (woken_ == 0) {
    when_quiet_();
    if (!entries_.empty()) tick_by(entries_.first().time());
  }
  ticking_ = false;
}

}  // namespace umpc::engine
