#pragma once

#include <functional>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "umpc/protocols/core/channel.hpp"
#include "umpc/sim/engine/actors/processor.hpp"
#include "umpc/sim/engine/actors/scheduler.hpp"
#include "umpc/sim/engine/networks/network.hpp"

namespace umpc::engine {

class ActorChannel;

/// Runs the second tasks of side_by_side(), and is kept for the participant's next one.
struct Assistant final : Sleeper {
  explicit Assistant(Agenda& agenda) : Sleeper(agenda) {}

  /// An errand needs no actor: it runs here, once what it awaits has come.
  void ring(std::uint64_t ticket) override;

  /// Says no, so that whoever asks goes to sleep.
  bool finish() {
    done = true;
    if (employer != nullptr) employer->wake_at(now());
    return false;
  }

  Actor* actor = nullptr;
  ActorChannel* channel = nullptr;  ///< Null while it is free.
  const Channel::Task* task = nullptr;
  Actor* employer = nullptr;
  bool done = false;
  std::unique_ptr<Assistant> next;
};

struct Participant {
  Processor* processor = nullptr;
  std::unique_ptr<Assistant> assistants;
};

/// What all the actors of a run share.
struct World {
  World(simgrid::s4u::Engine& simgrid, Wiring& run_wiring, const PlatformSettings& settings,
        const SimulationOptions& options, Vitals& vitals)
      : wiring(run_wiring),
        agenda([this] { network->settle(agenda); }),
        scheduler(simgrid, agenda, vitals, StackSizes(wiring.participants())),
        ledger(wiring, settings, options),
        post(wiring, ledger, vitals),
        network(make_network(settings)),
        participants(wiring.participants()),
        finished(wiring.participants()),
        unfinished(wiring.participants()) {
    processors.reserve(participants.size());
    for (PartyId id = 0; id < participants.size(); ++id) {
      const simgrid::s4u::Host* host = wiring.platform().host_of(id);
      participants[id].processor = &processors.try_emplace(host, *host, agenda).first->second;
    }
  }

  std::unique_ptr<Network> make_network(const PlatformSettings& settings) {
    if (settings.model != NetworkModel::queue)
      return make_flow_network(wiring, ledger, post, actors);
    if (settings.transport == Transport::ideal) return make_queue_network(wiring, ledger, post);
    return make_transport_network(wiring, ledger, post, settings);
  }

  Actor& start_actor(PartyId id, std::function<void(Actor&)> body) {
    return scheduler.start(wiring.platform().host_of(id), id >= wiring.parties(),
                           network->needs_actors(), std::move(body));
  }

  Wiring& wiring;
  Agenda agenda;
  Scheduler scheduler;
  Ledger ledger;
  PostOffice post;
  std::vector<Actor*> actors;
  std::unique_ptr<Network> network;
  std::unordered_map<const simgrid::s4u::Host*, Processor> processors;
  std::vector<Participant> participants;
  std::vector<bool> finished;
  PartyId unfinished;
  CauseId aggregator_cause = none;
};

}  // namespace umpc::engine
