#include "umpc/sim/engine/actors/actor_channel.hpp"

#include <stdexcept>
#include <utility>

namespace umpc::engine {
namespace {

[[noreturn]] void refuse_to_wait() {
  throw std::logic_error("the protocol broke a rule: an errand waited for more than it declared");
}

}  // namespace

void Assistant::ring(std::uint64_t /*ticket*/) { channel->run_errand(*this); }

template <class Test>
void ActorChannel::wait(const Test& may_go_on) {
  if (actor_ == nullptr) refuse_to_wait();
  if (owed_ > Operations{0}) {
    may_go_on_ = std::cref(may_go_on);
    world_.participants[self_].processor->start(*this, owed_);
  } else if (may_go_on()) {
    return;
  }
  actor_->sleep();
}

void ActorChannel::catch_up() {
  if (owed_ == Operations{0}) return;
  wait([] { return true; });
  resumed();
}

void ActorChannel::finished_computing() {
  if (host_failed()) return;
  const Operations work = std::exchange(owed_, {});
  waited_for(world_.ledger.computed({self_, task_, owed_phase_, work, time_, now()}, cause_));
  burst_ = none;
  while (first_held_ != none) {
    const MessageId id = first_held_;
    first_held_ = std::exchange(world_.post.messages()[id].next, none);
    dispatch(id, held_step_);
  }
  if (may_go_on_()) actor_->wake();
}

void ActorChannel::play(Protocol& protocol) {
  resumed();
  protocol.run(*this);
  wait([&] {
    world_.ledger.finished(self_, time_);
    world_.finished[self_] = true;
    if (self_ == protocol.aggregator()) {
      world_.aggregator_cause = cause_;
      world_.network->wind_down();
    }
    if (--world_.unfinished == 0) Scheduler::stop();
    return false;
  });
}

void ActorChannel::send(PartyId to, Step step, Payload payload) {
  if (world_.network->needs_actors() || (first_held_ != none && step != held_step_)) catch_up();
  const MessageId id = world_.post.accept(self_, to, step, std::move(payload));
  if (owed_ == Operations{0}) {
    dispatch(id, step);
    return;
  }
  (first_held_ == none ? first_held_ : world_.post.messages()[last_held_].next) = id;
  last_held_ = id;
  held_step_ = step;
}

void ActorChannel::dispatch(MessageId id, Step step) {
  if (burst_ == none || step != burst_step_) {
    burst_step_ = step;
    burst_ = world_.ledger.open_burst(
        {time_, self_, step, depth_.after_message_in(step.phase), cause_, rank_});
  }
  world_.post.messages()[id].burst = burst_;
  world_.network->send(id);
}

std::vector<Payload> ActorChannel::receive(Step step, std::span<const PartyId> senders) {
  if (actor_ == nullptr && !senders.empty()) {
    if (std::exchange(awaited_, {}) != step || owed_ > Operations{0}) refuse_to_wait();
    return collect(step);
  }
  Inbox* inbox = world_.post.open(self_, step, senders);
  if (inbox == nullptr) return {};
  if (world_.network->needs_actors()) catch_up();
  world_.network->expect(self_, step, inbox->expected);
  wait([&] { return inbox->complete_or_awaited(*actor_); });
  resumed();
  return collect(step);
}

std::vector<Payload> ActorChannel::collect(Step step) {
  Delivery delivery = world_.post.collect(self_, step, time_);
  depth_.join(delivery.depth);
  if (delivery.last != none) waited_for(delivery.last);
  return std::move(delivery.payloads);
}

std::vector<std::optional<Payload>> ActorChannel::receive_by(Step step,
                                                             std::span<const PartyId> senders,
                                                             Deadline deadline) {
  if (world_.network->needs_actors()) {
    throw SettingError("platform.model",
                       "SimGrid's flow models cannot give up on a message: for a run with "
                       "dropouts set platform.model to queue");
  }
  Inbox* inbox = world_.post.open(self_, step, senders);
  if (inbox == nullptr) return {};
  Vigil& vigil = world_.post.watch(*inbox, deadline, world_.agenda);
  wait([&] {
    // If it is left waiting, this is when its work ended.
    world_.ledger.finished(self_, time_);
    return vigil.over_or_awaited(*actor_);
  });
  resumed();
  Delivery delivery = world_.post.collect(self_, step, time_);
  depth_.join(delivery.depth);
  if (delivery.last != none) {
    waited_for(delivery.last);
  } else if (vigil.end() > time_) {
    waited_for(world_.ledger.waited_until(vigil.end(), self_, step.phase, cause_));
  }
  std::vector<std::optional<Payload>> payloads(delivery.payloads.size());
  for (std::size_t place = 0; place < payloads.size(); ++place) {
    if (delivery.arrived[place]) payloads[place] = std::move(delivery.payloads[place]);
  }
  return payloads;
}

Seconds ActorChannel::elapsed() {
  catch_up();
  return time_;
}

void ActorChannel::compute(Phase phase, Operations work) {
  if (phase != owed_phase_ || first_held_ != none) catch_up();
  owed_phase_ = phase;
  owed_ += work;
}

void ActorChannel::side_by_side(const Task& first, const Task& second) {
  run_both(first, second, nullptr);
}

void ActorChannel::beside_errand(const Task& first, const Task& errand, Awaited awaited) {
  run_both(first, errand, world_.network->needs_actors() ? nullptr : &awaited);
}

void ActorChannel::run_both(const Task& first, const Task& second, const Awaited* awaited) {
  if (actor_ == nullptr) refuse_to_wait();
  catch_up();
  // Each level of nesting takes the next bit of the rank, so all of `first` outranks `second`.
  const std::uint32_t rank_bit = std::exchange(rank_bit_, rank_bit_ >> 1);
  burst_ = none;
  ActorChannel beside = *this;
  beside.rank_ |= rank_bit;
  Assistant& assistant = employ(beside, second);
  if (awaited != nullptr) {
    beside.await(assistant, *awaited);
  } else {
    start_actor_of(assistant);
  }
  try {
    first(*this);
  } catch (...) {
    // The second task still uses the frames that the exception would unwind.
    world_.scheduler.fail(std::current_exception());
    actor_->sleep_for_ever();
  }
  wait([&] {
    if (!assistant.done) assistant.employer = actor_;
    return assistant.done;
  });
  resumed();
  assistant.channel = nullptr;
  rank_bit_ = rank_bit;
  depth_.join(beside.depth_);
  if (beside.time_ > time_) waited_for(beside.cause_);
}

void ActorChannel::resumed() {
  announce_stack(actor_->stack());
  burst_ = none;
  if (host_failed()) actor_->sleep_for_ever();
}

void ActorChannel::waited_for(CauseId id) {
  cause_ = id;
  time_ = world_.ledger.cause(id).end;
}

Assistant& ActorChannel::employ(ActorChannel& channel, const Task& task) {
  std::unique_ptr<Assistant>* place = &world_.participants[self_].assistants;
  std::uint32_t number = 1;
  for (; *place && (*place)->channel != nullptr; ++number) place = &(*place)->next;
  if (!*place) *place = std::make_unique<Assistant>(world_.agenda);
  Assistant& assistant = **place;
  channel.task_ = number;
  assistant.channel = &channel;
  assistant.task = &task;
  assistant.employer = nullptr;
  assistant.done = false;
  return assistant;
}

void ActorChannel::start_actor_of(Assistant& assistant) {
  if (assistant.actor == nullptr) {
    assistant.actor =
        &world_.start_actor(self_, [&assistant](Actor& actor) { assist(assistant, actor); });
  } else {
    assistant.actor->wake();
  }
}

void ActorChannel::await(Assistant& assistant, const Awaited& awaited) {
  actor_ = nullptr;
  if (!awaited.senders.empty()) awaited_ = awaited.step;
  Inbox* inbox = world_.post.open(self_, awaited.step, awaited.senders);
  if (inbox == nullptr || inbox->complete_or_awaited(assistant)) assistant.wake_at(now());
}

void ActorChannel::run_errand(Assistant& assistant) {
  if (host_failed()) return;
  try {
    (*assistant.task)(*this);
  } catch (...) {
    return world_.scheduler.fail(std::current_exception());
  }
  may_go_on_ = [&assistant] { return assistant.finish(); };
  if (owed_ == Operations{0}) {
    assistant.finish();
  } else {
    world_.participants[self_].processor->start(*this, owed_);
  }
}

void ActorChannel::assist(Assistant& assistant, Actor& actor) {
  for (;;) {
    assistant.channel->actor_ = &actor;
    (*assistant.task)(*assistant.channel);
    // It sleeps until its next task.
    assistant.channel->wait([&] { return assistant.finish(); });
  }
}

}  // namespace umpc::engine
