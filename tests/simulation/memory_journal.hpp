// A journal that does no more than its interface promises: it is slow to cut, and a power cut takes
// any tail that no cut has made durable.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocols/recovery/journal.hpp"
#include "tests/simulation/dice.hpp"
#include "tests/simulation/sightings.hpp"

namespace tactus::simulation {

class MemoryJournal final : public protocols::Journal {
 public:
  using Entries = std::vector<std::shared_ptr<const protocols::Entry>>;

  MemoryJournal(Dice dice, Sightings& sightings) : dice_(dice), sightings_(sightings) {}

  void append(const protocols::Entry& entry) override;
  void flush() override {}
  std::unique_ptr<Reader> read() override;
  void keep_first(std::uint64_t entries) override;
  void begin_segment() override;
  void cut(protocols::Cut cut) override;

  // Its writer has died.
  void abandon(bool power_cut);

 private:
  void tear();
  void finish_cut();
  void pass_through(const protocols::Cut& cut);

  Dice dice_;
  Sightings& sightings_;
  Entries entries_;
  std::vector<std::size_t> segments_{0};  // Where each begins.
  std::size_t durable_ = 0;
  std::optional<protocols::Cut> cut_;
  std::size_t durable_after_cut_ = 0;
  std::shared_ptr<bool> readers_ = std::make_shared<bool>();  // Each holds a share.
};

}  // namespace tactus::simulation
