#include "umpc/sim/experiment/umpc_common.hpp"

#include "umpc/protocols/umpc/noise.hpp"
#include "umpc/sim/experiment/party_privacy.hpp"
#include "umpc/sim/experiment/run_size.hpp"

namespace umpc {
namespace {

ProtocolMemory for_edges(Bytes size) {
  return {size, "protocol.edges", "Use fewer edges or a simpler kernel"};
}

// Where edge shares are all that masks a party, its privacy rests on its place in the graph.
bool privacy_rests_on_graph(const NoiseSetup& noise) {
  return noise.adds_noise() &&
         (noise.protocol() == NoiseProtocol::local ||
          (noise.protocol() == NoiseProtocol::seeded && noise.honest_in_committee() == 0));
}

}  // namespace

Result describe(const UmpcPlan& plan) {
  const OutputNoise& noise = plan.noise.outputs().front();
  const double unit = plan.setup.kernel.outputs().front().unit;
  const std::optional<Sampler> sampler = plan.setup.noise.sampler();
  return {.edges = plan.graph.edges(),
          .max_degree = plan.degrees.largest,
          .ring_bits = plan.ring.bits(),
          .committee = plan.noise.committee(),
          .paper = predict(plan),
          .privacy = account_privacy(plan.noise),
          .party_privacy = party_privacy(plan),
          .sensitivity = static_cast<double>(noise.sensitivity) * unit,
          .noise_variance = noise.variance * unit * unit,
          .sampler = sampler,
          .noise_products = sampler ? std::optional(forecast_noise(plan.noise, plan.ring).products)
                                    : std::nullopt};
}

bool description_varies(const UmpcSetup& setup, const ThreatSettings& threat) {
  const bool has_silos = setup.ownership.party_of.size() > setup.ownership.parties;
  return threat.corrupt || setup.settings.edges.sampling != Sampling::balanced || has_silos ||
         privacy_rests_on_graph(setup.noise);
}

void check_graph_fits(const EdgeWorkload& edges) { check_fits(for_edges(edges.graph_memory)); }

Workload check_size(const UmpcSetup& setup, const EdgeWorkload& edges,
                    const PlatformSettings& platform, std::uint64_t other_messages,
                    bool with_dropouts) {
  const bool is_light = !with_dropouts && setup.noise.protocol() != NoiseProtocol::all_pairs &&
                        setup.noise.committee_size() < setup.ownership.parties;
  const Workload workload{std::uint64_t{setup.ownership.parties} + 1,
                          edges.most_messages + other_messages,
                          platform.transport != Transport::ideal, is_light};
  check_fits(for_edges(edges.graph_memory + edges.share_memory), platform.model, workload);
  return workload;
}

}  // namespace umpc
