#include <algorithm>
#include <deque>
#include <string>
#include <unordered_map>

#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Mailbox.hpp>
#include <xbt/config.hpp>

#include "umpc/platforms/simgrid_releases.hpp"
#include "umpc/sim/engine/networks/network.hpp"

namespace umpc::engine {
namespace {

namespace s4u = simgrid::s4u;

/// SimGrid's own communications, under whichever of its models the engine was given.
class FlowNetwork final : public Network {
 public:
  FlowNetwork(Wiring& wiring, Ledger& ledger, PostOffice& post, const std::vector<Actor*>& actors)
      : wiring_(wiring), ledger_(ledger), post_(post), actors_(actors) {}

  [[nodiscard]] bool needs_actors() const override { return true; }

  void send(MessageId id) override {
    const Message& message = post_.messages()[id];
    ledger_.carried(message, wiring_.route(ledger_.sender_of(message), message.to));
    if (id >= transfers_.size()) transfers_.resize(std::size_t{id} + 1);
    Transfer& transfer = transfers_[id];
    transfer.id = id;
    const Bytes size = ledger_.wire_bytes(message);
    transfer.sending =
        mailbox_of(message.to, ledger_.burst_of(message).step).put_init(&transfer, size.value);
    // SimGrid would take an empty transfer for done before its latency had passed.
    any_simgrid::start(*transfer.sending, std::max(static_cast<double>(size.value), 1e-9));
  }

  void expect(PartyId receiver, Step step, std::uint32_t count) override {
    s4u::Mailbox& mailbox = mailbox_of(receiver, step);
    for (std::uint32_t received = 0; received < count; ++received) {
      Transfer* transfer = nullptr;
      const s4u::CommPtr receiving = mailbox.get_async(&transfer);
      receiving->wait();
      post_.messages()[transfer->id].arrival = {receiving->get_finish_time()};
      post_.deliver(transfer->id);
    }
  }

  void settle(const Agenda& /*agenda*/) override {}

  [[nodiscard]] TimeSplit alone(PartyId from, PartyId to, Bytes size) const override {
    TimeSplit time = wiring_.time_alone(wiring_.route(from, to), size);
    // A link that is shared carries each passage of the data and of their acknowledgements.
    std::unordered_map<LinkIndex, double> load;
    const auto add_passage = [&](PartyId source, PartyId target, double weight) {
      for (const LinkIndex index : wiring_.route(source, target)) {
        const Link& link = wiring_.platform().links()[index];
        load[index] = link.shared ? load[index] + weight : weight;
        time.transmission = std::max(time.transmission, size / link.bandwidth * load[index]);
      }
    };
    add_passage(from, to, 1);
    if (simgrid::config::get_value<bool>("network/crosstraffic")) {
      add_passage(to, from, acknowledgements_share);
    }
    return with_factors(time, size);
  }

 private:
  /// Of the data's rate, in SimGrid's model.
  static constexpr double acknowledgements_share = 0.05;

  static TimeSplit with_factors(TimeSplit time, Bytes size) {
    const double windows =
        static_cast<double>(size.value) / simgrid::config::get_value<double>("network/TCP-gamma");
    time.transmission =
        std::max(time.transmission, time.latency * (2 * windows)) / any_simgrid::bandwidth_factor();
    time.latency = time.latency * any_simgrid::latency_factor();
    return time;
  }

  struct Transfer {
    MessageId id = none;
    s4u::CommPtr sending;
  };

  s4u::Mailbox& mailbox_of(PartyId receiver, Step step) {
    const std::uint64_t key = std::uint64_t{receiver} << 32 |
                              static_cast<std::uint64_t>(step.phase) << 16 | step.exchange;
    if (const auto known = mailboxes_.find(key); known != mailboxes_.end()) return *known->second;
    // Other actors run during these two calls, and may make the same mailbox.
    s4u::Mailbox* mailbox = s4u::Mailbox::by_name(std::to_string(key));
    // With a fixed receiver a transfer starts when it is sent, not when it is asked for.
    mailbox->set_receiver(actors_[receiver]->handle());
    mailboxes_.emplace(key, mailbox);
    return *mailbox;
  }

  Wiring& wiring_;
  Ledger& ledger_;
  PostOffice& post_;
  const std::vector<Actor*>& actors_;
  std::deque<Transfer> transfers_;  ///< By message.
  std::unordered_map<std::uint64_t, s4u::Mailbox*> mailboxes_;
};

}  // namespace

std::unique_ptr<Network> make_flow_network(Wiring& wiring, Ledger& ledger, PostOffice& post,
                                           const std::vector<Actor*>& actors) {
  return std::make_unique<FlowNetwork>(wiring, ledger, post, actors);
}

}  // namespace umpc::engine
