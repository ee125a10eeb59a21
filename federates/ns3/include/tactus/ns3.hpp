// Puts an ns-3 program under federation time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>

#include "tactus/federate.hpp"

namespace tactus {

// ns-3's clock is the federation's. Its events use the federate's outputs and attributes as any
// program does, and leave the advancing to `run`.
class Ns3 {
 public:
  // Makes the federation's seed ns-3's run number, unless the program has chosen another. So
  // create this before any node or random variable. The federate must outlive it.
  explicit Ns3(Federate& federate);
  ~Ns3();

  // Declares an input. Each of its values becomes an ns-3 event at the value's time, in the context
  // of the node with this id, which calls `callback(value)` or `callback(value, sender)`.
  template <class T, class Callback>
  void on(std::string_view input, std::uint32_t node, Callback callback,
          std::string_view unit = {}) {
    listen(input, node, unit,
           [callback = std::move(callback)](ValueView value, const Id& sender) mutable {
             if constexpr (std::is_invocable_v<Callback&, T, const Id&>) {
               callback(value.as<T>(), sender);
             } else {
               callback(value.as<T>());
             }
           });
  }

  // Takes the place of Simulator::Run. Returns false once the run is over, and true after
  // Simulator::Stop: the program may then publish, run again or leave. An exception from an event
  // is an error at its time. If the run has failed, this throws Error.
  bool run();

 private:
  struct Parts;

  void listen(std::string_view input, std::uint32_t node, std::string_view unit,
              std::function<void(ValueView, const Id&)> handler);

  std::unique_ptr<Parts> parts_;
};

}  // namespace tactus
