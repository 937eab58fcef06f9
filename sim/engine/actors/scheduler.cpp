#include "umpc/sim/engine/actors/scheduler.hpp"

#include <csignal>
#include <cstdlib>
#include <utility>

#include <simgrid/kernel/Timer.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Semaphore.hpp>

#include "umpc/platforms/simgrid_releases.hpp"
#include "umpc/sim/engine/process/pool.hpp"

namespace umpc::engine {
namespace {

namespace s4u = simgrid::s4u;
using simgrid::kernel::timer::Timer;

constexpr std::size_t signal_stack_size = std::size_t{256} << 10;
constexpr std::size_t usual_depth = 2560;

/// Thrown through SimGrid's loop to leave it.
struct Stop {};

Scheduler* running = nullptr;

}  // namespace

Actor::Actor(Stack stack, Agenda& agenda, bool transfers)
    : Sleeper(agenda), stack_(stack), wakes_(transfers ? s4u::Semaphore::create(0) : nullptr) {}

void Actor::start(s4u::Host* host, std::function<void()> body) {
  fiber_ = fiber_on(stack_, std::move(body));
  // SimGrid's own stacks are either zero-filled or guarded, so the actor leaves its own at once.
  handle_ = any_simgrid::add_actor(host, [this] { fiber_ = std::move(fiber_).resume(); });
}

void Actor::sleep() {
  wakes_ ? wakes_->acquire() : s4u::this_actor::suspend();
  agenda().actor_resumed();
  announce_stack(stack_);
}

void Actor::sleep_for_ever() {
  for (;;) sleep();
}

void Actor::wake() {
  // Its frames left the cache long ago, and it would miss them one by one.
  for (std::size_t depth = cache_line; depth <= usual_depth; depth += cache_line) {
    __builtin_prefetch(stack_.data() + stack_.size() - depth, 1);
  }
  agenda().actor_woken();
  wakes_ ? wakes_->release() : handle_->resume();
}

Scheduler::Scheduler(s4u::Engine& simgrid, Agenda& agenda, Vitals& vitals, const StackSizes& sizes)
    : simgrid_(simgrid),
      agenda_(agenda),
      vitals_(vitals),
      party_stacks_(sizes.party, sizes.moat),
      server_stacks_(sizes.server, sizes.moat),
      loop_stack_(sizes.loop, sizes.moat),
      signal_stack_(map_memory(signal_stack_size)) {
  running = this;
  const stack_t stack{.ss_sp = signal_stack_.get(), .ss_flags = 0, .ss_size = signal_stack_size};
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = on_crash;
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGABRT}) sigaction(signal, &action, nullptr);
}

void Scheduler::on_crash(int signal) {
  if (running->overflowed()) running->vitals_.stack_overflowed = true;
  raise(signal);
}

bool Scheduler::overflowed() const {
  return party_stacks_.overflowed() || server_stacks_.overflowed() || loop_stack_.overflowed();
}

Actor& Scheduler::start(s4u::Host* host, bool server, bool transfers,
                        std::function<void(Actor&)> body) {
  Actor& actor =
      actors_.emplace_back((server ? server_stacks_ : party_stacks_).take(), agenda_, transfers);
  agenda_.actor_woken();
  actor.start(host, [this, &actor, code = std::move(body)] {
    try {
      agenda_.actor_resumed();
      code(actor);
    } catch (...) {
      fail(std::current_exception());
    }
    actor.sleep_for_ever();
  });
  return actor;
}

void Scheduler::run() {
  const Stack stack = loop_stack_.take();
  s4u::Engine::on_deadlock_cb([] { throw Stop{}; });
  s4u::Engine::on_time_advance_cb([stack](double /*elapsed*/) { announce_stack(stack); });
  const Stack callers = announce_stack(stack);
  fiber_on(stack, [this] {
    try {
      simgrid_.run();
    } catch (const Stop&) {
      return;
    } catch (...) {
      fail(std::current_exception());
    }
  }).resume();
  announce_stack(callers);
  // An overflow may have damaged anything, so not even an error can be trusted after one.
  if (overflowed()) std::abort();
  if (failure_) std::rethrow_exception(failure_);
}

void Scheduler::fail(std::exception_ptr error) {
  if (failure_) return;
  failure_ = std::move(error);
  stop();
}

void Scheduler::stop() {
  Timer::set(now().value, [] { throw Stop{}; });
}

}  // namespace umpc::engine
