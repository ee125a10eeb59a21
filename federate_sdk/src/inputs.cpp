#include "federate_sdk/src/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "federate_sdk/src/outputs.hpp"
#include "federate_sdk/src/values.hpp"

namespace tactus::detail {
namespace {

using protocols::Reduction;

void convert(Numbers& numbers, const protocols::Conversion& conversion) {
  for (std::size_t at = 0; at < numbers.parts.size(); ++at) {
    numbers.parts[at] *= conversion.scale;
    const bool imaginary = numbers.type == Type::complex && at == 1;
    if (conversion.offset != 0 && !imaginary) numbers.parts[at] += conversion.offset;
  }
}

// A NaN stays, whichever sender it comes from.
double combine(Reduction reduction, double so_far, double next) {
  if (reduction == Reduction::min) return std::isnan(next) ? next : std::min(so_far, next);
  if (reduction == Reduction::max) return std::isnan(next) ? next : std::max(so_far, next);
  return so_far + next;
}

}  // namespace

std::size_t Inputs::find(std::string_view name) const {
  const auto named = [&](const Input& input) { return input.port.name == name; };
  return std::ranges::find_if(inputs_, named) - inputs_.begin();
}

bool Inputs::declared(std::string_view name) const { return find(name) < inputs_.size(); }

std::uint32_t Inputs::declare(std::string_view name, std::string_view unit) {
  const std::size_t number = find(name);
  if (number == inputs_.size()) {
    inputs_.emplace_back().port.name = name;
    state_.emplace_back();
    for (const protocols::InputSetting& setting : session_.welcome().inputs) {
      if (setting.name != name) continue;
      inputs_.back().reduction = setting.reduction;
      if (setting.initial) state_.back().latest.emplace(to_view(setting.initial->view()));
    }
  }
  declare_unit(inputs_[number].port, unit);
  return number;
}

void Inputs::describe(protocols::Declaration& declaration) const {
  for (const Input& input : inputs_) declaration.inputs.push_back(input.port);
}

// A late joiner's start lists only the inputs that the file feeds, so the walk is over those.
void Inputs::connect() {
  const protocols::Start& start = session_.engine().directory().start();
  for (const std::string& name : start.inputs) by_engine_number_.push_back(declare(name, {}));
  for (const protocols::Conversion& conversion : start.conversions) {
    inputs_[by_engine_number_.at(conversion.input)].conversions.push_back(conversion);
  }
}

void Inputs::clear() {
  events_.clear();
  superseded_.clear();
  computed_.clear();
  for (Input& input : inputs_) input.last_event = kNoEvent;
}

void Inputs::load() {
  while (const protocols::Event* arrival = session_.engine().next_event()) take(*arrival);
  for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
    if (!updated(input) || session_.engine().halted()) continue;
    if (inputs_[input].reduction != Reduction::none) reduce(input);
    state_[input].latest.emplace(events_[inputs_[input].last_event].value);
  }
  if (superseded_.empty()) return;
  for (const std::size_t at : superseded_) events_[at].input = {};
  std::erase_if(events_, [](const Event& event) { return event.input.empty(); });
}

void Inputs::adopt(const Event& event) {
  const std::size_t input = find(event.input);
  inputs_[input].last_event = events_.size();
  events_.push_back(event);
  state_[input].latest.emplace(event.value);
}

void Inputs::take(const protocols::Event& arrival) {
  const protocols::Start& start = session_.engine().directory().start();
  const std::uint32_t number = by_engine_number_[arrival.input];
  Input& input = inputs_[number];
  const bool reduces = input.reduction != Reduction::none;
  if (reduces && updated(number)) superseded_.push_back(input.last_event);
  input.last_event = events_.size();
  events_.push_back({start.inputs[arrival.input],
                     to_id(start.kinds[arrival.sender.kind], arrival.sender.number),
                     session_.resolution().seconds(arrival.tag.time),
                     {count(arrival.tag.time), arrival.tag.microstep},
                     arrival.priority,
                     to_view(arrival.payload())});

  const auto conversion =
      std::ranges::find(input.conversions, arrival.sender.kind, &protocols::Conversion::kind);
  const bool converts = conversion != input.conversions.end();
  if (!converts && !reduces) return;
  Event& event = events_.back();
  auto numbers = Numbers::of(event.value);
  if (!numbers) {
    return refuse(number, fmt::format("cannot {} {}, which {} sent",
                                      converts ? "convert the unit of" : "reduce",
                                      detail::describe(event.value), event.sender.name()));
  }
  if (converts) convert(*numbers, *conversion);
  if (reduces) {
    state_[number].by_sender[arrival.sender] = std::move(*numbers);
  } else {
    event.value = computed_.emplace_back(numbers->value());
  }
}

// In the order of the senders' ids, so that rounding does not depend on who sent last.
void Inputs::reduce(std::uint32_t input) {
  const Reduction reduction = inputs_[input].reduction;
  const auto& senders = state_[input].by_sender;
  Numbers result = senders.begin()->second;
  if (result.type == Type::complex && reduction != Reduction::sum && reduction != Reduction::mean) {
    return refuse(input, "cannot take the least or greatest of complex numbers");
  }
  for (auto each = std::next(senders.begin()); each != senders.end(); ++each) {
    const auto& [sender, numbers] = *each;
    if (!numbers.has_shape_of(result)) {
      const protocols::Directory& directory = session_.engine().directory();
      return refuse(input, fmt::format("cannot reduce {} from {} with {} from {}", result.shape(),
                                       directory.name_of(senders.begin()->first), numbers.shape(),
                                       directory.name_of(sender)));
    }
    for (std::size_t at = 0; at < result.parts.size(); ++at) {
      result.parts[at] = combine(reduction, result.parts[at], numbers.parts[at]);
    }
  }
  if (reduction == Reduction::mean) {
    for (double& part : result.parts) part /= static_cast<double>(senders.size());
  }
  events_[inputs_[input].last_event].value = computed_.emplace_back(result.value());
}

void Inputs::refuse(std::uint32_t input, const std::string& cause) {
  session_.engine().fail(fmt::format(R"(its input "{}" {})", name(input), cause));
}

std::vector<StoredInput> Inputs::stored() const {
  std::vector<StoredInput> stored;
  for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
    const auto& [latest, by_sender] = state_[input];
    if (latest) stored.push_back({name(input), *latest, by_sender});
  }
  return stored;
}

void Inputs::take_stored(std::vector<StoredInput> stored) {
  for (auto& [name, latest, by_sender] : stored) {
    if (!declared(name)) {
      throw Error(ErrorCode::usage, fmt::format(R"(it no longer has the input "{}")", name));
    }
    state_[find(name)] = {std::move(latest), std::move(by_sender)};
  }
}

std::size_t Inputs::state_bytes() const {
  std::size_t bytes = 0;
  for (const Memory& memory : state_) {
    if (!memory.latest) continue;
    const std::size_t each = memory.latest->data().size();
    bytes += each + memory.by_sender.size() * (each + sizeof(protocols::Id) + sizeof(Numbers));
  }
  return bytes;
}

}  // namespace tactus::detail
