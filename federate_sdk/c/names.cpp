// The C API for a federate's inputs, events, topics and attributes.
#include "handles.hpp"

using namespace tactus;
using namespace tactus::c;

namespace {

std::string_view or_empty(const char* text) { return text == nullptr ? "" : text; }

tactus_input_t& declare_input(tactus_member* member, const std::string& name, const char* unit) {
  const auto input = member->federate().input<ValueView>(name, or_empty(unit));
  const tactus_input_t handle{member, input, {member, Source::Kind::input, name}};
  return member->inputs.try_emplace(name, handle).first->second;
}

// The SDK's views have no NUL after them, and may not be aligned.
void copy_events(tactus_member* member) {
  const std::vector<Event>& events = member->federate().events();
  std::vector<Delivery> deliveries = std::move(member->deliveries);
  deliveries.resize(events.size());
  for (std::size_t at = 0; at < events.size(); ++at) {
    const Event& event = events[at];
    const auto known = member->inputs.find(event.input);
    Source& source = known != member->inputs.end()
                         ? known->second.source
                         : declare_input(member, std::string(event.input), nullptr).source;
    Delivery& delivery = deliveries[at];
    delivery.sender = event.sender.name();
    delivery.data = event.value.data();
    delivery.event = {source.name.c_str(), delivery.sender.c_str(),
                      event.time,          {event.tag.ticks, event.tag.microstep},
                      event.priority,      to_c({event.value.type(), delivery.data}, &source)};
  }
  member->deliveries = std::move(deliveries);
}

}  // namespace

tactus_input_t* tactus_input(tactus_member_t* federate, const char* name, const char* unit) {
  return ask(federate, [&] { return &declare_input(federate, required(name, "the name"), unit); });
}

tactus_output_t* tactus_output(tactus_member_t* federate, const char* name, const char* unit) {
  return ask(federate, [&] {
    const auto output =
        federate->federate().output<ValueView>(required(name, "the name"), or_empty(unit));
    return &federate->outputs.try_emplace(name, tactus_output_t{federate, output}).first->second;
  });
}

tactus_attribute_t* tactus_attribute(tactus_member_t* federate, const char* name,
                                     const char* unit) {
  return ask(federate, [&] {
    const tactus_attribute_t handle{federate, federate->federate().attribute<ValueView>(
                                                  required(name, "the name"), or_empty(unit))};
    return &federate->attributes.try_emplace(name, handle).first->second;
  });
}

tactus_value_t tactus_value(tactus_input_t* input) {
  if (!tactus_has_value(input)) return no_value();
  return ask(input->member, [&] { return to_c(input->input.value(), &input->source); }, no_value());
}

bool tactus_has_value(tactus_input_t* input) {
  return ask(member_of(input), [&] { return input->input.has_value(); });
}

bool tactus_updated(tactus_input_t* input) {
  return ask(member_of(input), [&] { return input->input.updated(); });
}

const tactus_event_t* tactus_event(tactus_member_t* federate, size_t index) {
  return ask(federate, [&]() -> const tactus_event_t* {
    if (index >= federate->federate().events().size()) return nullptr;
    if (federate->deliveries.empty()) copy_events(federate);
    return &federate->deliveries.at(index).event;
  });
}

size_t tactus_event_count(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().events().size(); });
}

tactus_code_t tactus_publish(tactus_output_t* output, tactus_value_t value) {
  return act(member_of(output), [&] {
    Value room;
    output->output.publish(sendable(value, room));
  });
}

tactus_code_t tactus_publish_to(tactus_output_t* output, const char* receiver, tactus_value_t value,
                                tactus_time_t delay, int32_t priority) {
  return act(member_of(output), [&] {
    Value room;
    if (receiver == nullptr) {
      output->output.publish(sendable(value, room), optional_time(delay), priority);
    } else {
      output->output.publish_to(receiver, sendable(value, room), optional_time(delay), priority);
    }
  });
}

tactus_code_t tactus_set(tactus_attribute_t* attribute, tactus_value_t value) {
  return act(member_of(attribute), [&] {
    Value room;
    attribute->attribute.set(sendable(value, room));
  });
}
