#include "umpc/sim/engine/run.hpp"

#include <algorithm>

#include "umpc/sim/engine/actors/actor_channel.hpp"
#include "umpc/sim/engine/ledger/critical_path.hpp"
#include "umpc/sim/engine/ledger/stall_report.hpp"

namespace umpc::engine {
namespace {

// Late parties go on after the aggregator has finished without them.
void end_phases_with_the_run(Measurement& measurement) {
  for (PhaseCost& phase : measurement.phases) {
    phase.start = std::min(phase.start, measurement.seconds);
    phase.end = std::min(phase.end, measurement.seconds);
  }
}

}  // namespace

Measurement run_protocol(Protocol& protocol, simgrid::s4u::Engine& simgrid, Wiring& wiring,
                         const PlatformSettings& settings, const SimulationOptions& options,
                         Vitals& vitals) {
  // Never destroyed: its actors are still on their stacks when the process exits.
  World& world = *new World(simgrid, wiring, settings, options, vitals);
  for (PartyId id = 0; id < wiring.participants(); ++id) {
    world.actors.push_back(&world.start_actor(id, [&world, &protocol, id](Actor& actor) {
      ActorChannel(world, id, actor).play(protocol);
    }));
  }
  world.scheduler.run();
  const bool survives = protocol.survives_dropouts();
  if (survives ? !world.finished[protocol.aggregator()] : world.unfinished > 0) {
    throw Stalled(stall_report(world.finished, world.post, world.ledger, wiring));
  }
  world.network->drain();
  if (survives) {
    world.post.count_unread();
  } else {
    world.post.require_all_read();
  }
  // Their memory makes room for the result.
  world.post.messages() = {};

  Measurement measurement = world.ledger.close();
  if (survives) end_phases_with_the_run(measurement);
  measurement.critical_path =
      critical_path_to(world.aggregator_cause, world.ledger, wiring, *world.network);
  measurement.outcome = protocol.outcome();
  return measurement;
}

}  // namespace umpc::engine
