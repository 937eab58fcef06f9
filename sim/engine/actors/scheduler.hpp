#pragma once

#include <deque>
#include <exception>
#include <functional>

#include <simgrid/forward.h>

#include "umpc/base/units.hpp"
#include "umpc/sim/engine/actors/agenda.hpp"
#include "umpc/sim/engine/process/stacks.hpp"
#include "umpc/sim/engine/process/vitals.hpp"

namespace umpc::engine {

/// A SimGrid actor. It never ends, because unwinding and freeing it would cost as much as its work.
class Actor final : public Sleeper {
 public:
  /// `transfers` says that it will start communications of SimGrid's.
  Actor(Stack stack, Agenda& agenda, bool transfers);

  /// `body` neither returns nor throws.
  void start(simgrid::s4u::Host* host, std::function<void()> body);

  [[nodiscard]] simgrid::s4u::Actor* handle() const { return handle_; }
  [[nodiscard]] Stack stack() const { return stack_; }

  /// Called by the actor itself. It is woken once for each sleep, and never before it.
  void sleep();
  [[noreturn]] void sleep_for_ever();

  void wake();

 private:
  void ring(std::uint64_t /*ticket*/) override { wake(); }

  Stack stack_;
  boost::context::fiber fiber_;
  /// Null for one that sleeps by being suspended, which takes no memory but would pause transfers.
  simgrid::s4u::SemaphorePtr wakes_;
  simgrid::s4u::Actor* handle_ = nullptr;
};

/// Starts actors, runs SimGrid's loop and brings back what an actor throws. It lasts as long
/// as the process, whose only one it is.
class Scheduler {
 public:
  Scheduler(simgrid::s4u::Engine& simgrid, Agenda& agenda, Vitals& vitals, const StackSizes& sizes);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  /// Servers are few, and get far deeper stacks than parties.
  Actor& start(simgrid::s4u::Host* host, bool server, bool transfers,
               std::function<void(Actor&)> body);

  /// Returns after stop(), or when nothing more can happen.
  void run();
  static void stop();

  /// Stops, and makes run() throw the first such error.
  void fail(std::exception_ptr error);

 private:
  static void on_crash(int signal);
  [[nodiscard]] bool overflowed() const;

  simgrid::s4u::Engine& simgrid_;
  Agenda& agenda_;
  Vitals& vitals_;
  Stacks party_stacks_;
  Stacks server_stacks_;
  Stacks loop_stack_;
  Mapping signal_stack_;
  std::deque<Actor> actors_;
  std::exception_ptr failure_;
};

}  // namespace umpc::engine
