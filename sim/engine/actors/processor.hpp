#pragma once

#include <cstdint>
#include <queue>

#include <boost/container/small_vector.hpp>

#include "umpc/base/units.hpp"
#include "umpc/platforms/platform.hpp"
#include "umpc/sim/engine/actors/agenda.hpp"

namespace umpc::engine {

class Computation {
 public:
  /// Called outside any actor.
  virtual void finished_computing() = 0;

 protected:
  ~Computation() = default;
};

/// A host's cores, shared equally among the actors that compute on it, with one core at most each.
///
/// SimGrid's executions share in the same way, but round to its timing precision, a nanosecond,
/// which is what a whole computation takes here.
class Processor final : private Alarm {
 public:
  Processor(const simgrid::s4u::Host& host, Agenda& agenda);

  void start(Computation& computation, Operations work);

 private:
  struct Job {
    Seconds done_at;  ///< On the scale of `served_`.
    std::uint64_t number = 0;
    Computation* computation = nullptr;

    bool operator<(const Job& other) const {
      return done_at != other.done_at ? done_at > other.done_at : number > other.number;
    }
  };

  [[nodiscard]] double slowdown() const;
  void set_alarm();
  void ring(std::uint64_t ticket) override;

  Agenda& agenda_;
  OperationsPerSecond speed_;
  double cores_;
  Seconds served_;  ///< The core time that each job has had since the host was last idle.
  Seconds updated_;
  std::uint64_t started_ = 0;
  std::priority_queue<Job, boost::container::small_vector<Job, 1>> jobs_;
  std::uint64_t ticket_ = 0;  ///< Of the latest alarm, which replaces those before.
};

}  // namespace umpc::engine
