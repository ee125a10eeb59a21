#include "adapter.hpp"

#include <malloc.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "fault.hpp"
#include "fields.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

constexpr std::uint32_t kCheckpointVersion = 1;

std::size_t heap_in_use() {
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

std::int64_t default_step(const Member& member, const Description& description) {
  if (!description.step) {
    throw Fault(R"(it has no default step. Give the federate one, such as step = "10 ms")");
  }
  const std::string its_step = "its default step of " + decimal(*description.step) + " s is ";
  try {
    if (const std::int64_t ticks = member.to_ticks(*description.step)) return ticks;
  } catch (const Error&) {
    throw Fault(its_step + "too long. Give the federate a step");
  }
  throw Fault(its_step +
              "less than a tick. Give the federate a step, or choose a finer resolution");
}

}  // namespace

double seconds_of(const Member& member, Time time) {
  const std::string text = member.format_time(time);
  double seconds = 0;
  std::from_chars(text.data(), text.data() + text.size(), seconds);
  return seconds;
}

Adapter::Adapter(Federate& federate, const Description& description, const Ports& ports,
                 Simulation& simulation)
    : federate_(federate), ports_(ports), simulation_(simulation) {
  if (!federate.step()) own_step_ = default_step(federate, description);
  if (const auto until = federate.until(); until && description.can_vary_step) {
    last_stop_ = federate.to_ticks(*until);
  }
  if (description.can_save_state) {
    federate.enable_rollback([this] { return save(); },
                             [this](const std::string& key) { restore(key); });
  } else if (federate.iterates()) {
    throw Fault("it cannot get and set its state, which `iterate` needs to repeat a step");
  }
  if (description.can_serialize_state) {
    federate.enable_checkpoints([this] { return write_checkpoint(); },
                                [this](const std::string& bytes) { read_checkpoint(bytes); });
  } else {
    federate.enable_checkpoints({}, {});
  }
}

void Adapter::run() {
  while (advance()) {
    free_on_commit();
    try {
      call();
    } catch (const Fault& fault) {
      fail(fault.what());
    }
  }
}

bool Adapter::advance() {
  if (!own_step_) return federate_.advance_to_next_event();
  const std::int64_t now = federate_.tag().ticks;
  if (!step_.end) return federate_.advance_to(Time::from_ticks(now));
  std::int64_t delay = *own_step_;
  if (last_stop_ > now) delay = std::min(delay, *last_stop_ - now);
  return federate_.advance_by(Time::from_ticks(delay));
}

void Adapter::call() {
  const std::int64_t now = federate_.tag().ticks;
  if (now == step_.end) {
    simulation_.restore(step_.before);
  } else {
    step_ = {step_.end, now, {}, {}};
    if (!step_.start) step_.inputs.by_end = ports_.initial_values();
    if (federate_.iterates()) step_.before = simulation_.save();
  }
  ports_.collect(step_.start, step_.inputs);
  if (step_.start) {
    const bool is_final = saved_.empty() && !federate_.iterates();
    simulation_.step(federate_.now(), length_of(now - *step_.start), step_.inputs, is_final);
  } else {
    simulation_.initialize(federate_.now(), step_.inputs.by_end);
  }
  if (!federate_.iterates()) step_.inputs = {};
  ports_.publish(simulation_);
  if (simulation_.phase() == Simulation::Phase::ended) federate_.resign();
}

double Adapter::length_of(std::int64_t ticks) {
  if (ticks != length_.first) length_ = {ticks, seconds_of(federate_, Time::from_ticks(ticks))};
  return length_.second;
}

std::string Adapter::save() {
  try {
    const bool measures = !state_bytes_ && simulation_.phase() == Simulation::Phase::running;
    const std::size_t before = measures ? heap_in_use() : 0;
    saved_.emplace(++last_key_, Saved{step_, simulation_.save()});
    if (measures) state_bytes_ = std::max(heap_in_use(), before) - before;
    has_just_saved_ = true;
  } catch (const Fault& fault) {
    fail(fault.what());
  }
  return std::to_string(last_key_);
}

// A restored state is used up, and those that were saved after it are of calls that are undone.
void Adapter::restore(const std::string& key) {
  has_just_saved_ = false;
  const auto found = saved_.find(std::stoull(key));
  if (found == saved_.end()) return;  // The save has failed, and no rollback undoes that failure.
  const Saved saved = std::move(found->second);
  saved_.erase(found, saved_.end());
  step_ = saved.step;
  try {
    simulation_.restore(saved.simulation);
  } catch (const Fault& fault) {
    fail(fault.what());
  }
}

// It lies between two instants, so the last step is not repeated, and only its end matters.
std::optional<std::string> Adapter::write_checkpoint() {
  const Simulation::Phase phase = simulation_.phase();
  if (phase == Simulation::Phase::ended || phase == Simulation::Phase::failed) return std::nullopt;
  std::string bytes;
  put(bytes, kCheckpointVersion, step_.end);
  if (step_.end) simulation_.write(bytes);
  return bytes;
}

void Adapter::read_checkpoint(std::string_view bytes) {
  std::uint32_t version = 0;
  take(bytes, version);
  if (version != kCheckpointVersion) throw Fault("it was written by a later release of Tactus");
  take(bytes, step_.end);
  if (step_.end) simulation_.read(bytes, ports_.initial_values());
}

// Once the call after a save stands, no rollback can need an earlier state than that one.
void Adapter::free_on_commit() {
  if (!std::exchange(has_just_saved_, false)) return;
  federate_.on_commit(
      [this, key = last_key_] { saved_.erase(saved_.begin(), saved_.lower_bound(key)); },
      state_bytes_.value_or(0));
}

void Adapter::fail(const std::string& cause) { federate_.fail(federate_.file() + ": " + cause); }

}  // namespace tactus::fmu
