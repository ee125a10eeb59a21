#include "requests.hpp"

#include <algorithm>
#include <cstdint>

#include "json.hpp"

namespace tactus::stdio {
namespace {

// Exact, and never spelt as an integer, so that a time has one type in every language.
void append_time(std::string& out, const Federate& federate, Tag tag) {
  const std::string seconds = federate.format_time(Time::from_ticks(tag.ticks));
  out += seconds;
  if (seconds.find('.') == std::string::npos) out += ".0";
}

// From 1 to 2^31 - 2, which any language's seeding call takes.
std::uint64_t stream_seed(std::uint64_t key) { return 1 + key % 0x7FFF'FFFE; }

template <class Pairs>
void append_object(std::string& out, const Pairs& members) {
  out += '{';
  for (const auto& [name, value] : members) {
    if (out.back() != '{') out += ',';
    append_string(out, name);
    out += ':';
    append_value(out, value);
  }
  out += '}';
}

void append_event(std::string& out, const Federate& federate, const Event& event) {
  if (out.back() != '[') out += ',';
  out += R"({"input":)";
  append_string(out, event.input);
  out += R"(,"from":)";
  append_string(out, event.sender.name());
  out += R"(,"time":)";
  append_time(out, federate, event.tag);
  out += R"(,"value":)";
  append_value(out, event.value);
  out += '}';
}

void open_start(std::string& out, Member& member, std::optional<std::uint64_t> stream) {
  out += R"({"op":"start","name":)";
  append_string(out, member.name());
  out += R"(,"index":)" + std::to_string(member.index());
  out += R"(,"count":)" + std::to_string(member.count());
  out += R"(,"seed":)" + std::to_string(member.seed());
  if (stream) out += R"(,"stream":)" + std::to_string(*stream);
  out += R"(,"params":)";
  append_object(out, member.params());
}

}  // namespace

void append_start(std::string& out, Function& function) {
  open_start(out, function, std::nullopt);
  out += "}\n";
}

void append_evaluate(std::string& out, const std::vector<Value>& arguments) {
  out += R"({"op":"evaluate","arguments":[)";
  for (const Value& argument : arguments) {
    if (&argument != &arguments.front()) out += ',';
    append_value(out, argument);
  }
  out += "]}\n";
}

void append_start(std::string& out, Federate& federate, const NamedValues& initial) {
  open_start(out, federate, stream_seed(federate.random().key()));
  if (federate.tag().ticks != 0) {
    out += R"(,"time":)";
    append_time(out, federate, federate.tag());
  }
  if (!federate.start_date().empty()) {
    out += R"(,"date":)";
    append_string(out, federate.start_date());
  }
  if (!initial.empty()) {
    out += R"(,"initial":)";
    append_object(out, initial);
  }
  out += "}\n";
}

void append_step(std::string& out, const Federate& federate, const NamedValues& initial) {
  out += R"({"op":"step","time":)";
  append_time(out, federate, federate.tag());
  out += R"(,"microstep":)";
  out += std::to_string(federate.tag().microstep);
  if (federate.iterates()) out += R"(,"iteration":)" + std::to_string(federate.iteration());
  out += R"(,"events":[)";
  const std::vector<Event>& events = federate.events();
  for (const Event& event : events) append_event(out, federate, event);
  for (const auto& each : initial) {
    const auto replaces = [&](const Event& event) { return event.input == each.first; };
    if (std::any_of(events.begin(), events.end(), replaces)) continue;
    const Id self{federate.name(), {}, federate.index(), federate.count() > 1};
    append_event(out, federate, {each.first, self, federate.now(), federate.tag(), 0, each.second});
  }
  out += "]}\n";
}

void append_stop(std::string& out, const Federate& federate) {
  out += R"({"op":"stop","time":)";
  append_time(out, federate, federate.tag());
  out += "}\n";
}

void append_save(std::string& out) { out += "{\"op\":\"save\"}\n"; }

void append_restore(std::string& out, std::string_view state) {
  out.append(R"({"op":"restore","state":)").append(state).append("}\n");
}

void append_commit(std::string& out, const Federate& federate, std::string_view value) {
  out += R"({"op":"commit","time":)";
  append_time(out, federate, federate.tag());
  out.append(R"(,"values":[)").append(value).append("]}\n");
}

}  // namespace tactus::stdio
