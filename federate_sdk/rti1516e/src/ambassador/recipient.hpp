// Turns acts into the callbacks of a program's FederateAmbassador.
#pragma once

#include <RTI/FederateAmbassador.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "federate_sdk/rti1516e/src/ambassador/handles.hpp"

namespace tactus::standard {

// A map of values whose memory serves one message after another.
template <class Kind>
class ReusedMap {
 public:
  using Map = std::map<Kind, VariableLengthData>;

  const Map& of(const protocols::hla::Values& values);

 private:
  struct alignas(16) Cell {
    char bytes[16];
  };

  Map map_;
  std::vector<Cell> cells_;
  std::vector<typename Map::node_type> spare_;
};

class Recipient {
 public:
  explicit Recipient(FederateAmbassador& federate);

  // Reports whatever the program throws.
  void take(const Act& callback);
  // Waits for a callback that another thread is in. None follows.
  void dismiss();

  std::atomic<bool> float_time = true;

 private:
  void tell(const Act& callback);
  void tell_message(const Act& message);
  void tell_of_federation(const Act& callback);
  void tell_of_objects(const Act& callback);
  template <class Use>
  void with_time(const Act& callback, const Use& use) const;

  FederateAmbassador& federate_;
  std::recursive_mutex mutex_;
  std::weak_ptr<void> presence_;
  VariableLengthData tag_;
  ReusedMap<AttributeHandle> attributes_;
  ReusedMap<ParameterHandle> parameters_;
};

}  // namespace tactus::standard
