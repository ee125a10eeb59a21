#include "adapter.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "formats/spelling.hpp"

namespace tactus::spice {
namespace {

// SPICE's own rule: at least this many steps over the span of interest.
constexpr double kLeastSteps = 50;
// ngspice must be told a stop. One that is out of reach keeps results independent of `until`.
constexpr double kEndlessSteps = 1e13;

// SPICE ignores case, and the federation does not.
std::set<std::string> spellings(const std::string& name) {
  return {name, lower(name), upper(name)};
}

// None if the value could be more than an expression in a netlist.
std::optional<std::string> expression_of(const Value& value) {
  if (value.type() == Type::boolean) return value.as<bool>() ? "1" : "0";
  if (value.type() == Type::integer || value.type() == Type::number) {
    if (!std::isfinite(value.as<double>())) return std::nullopt;
    char text[32];
    std::snprintf(text, sizeof text, "%.17g", value.as<double>());
    return text;
  }
  std::string text(value.data());
  const bool plain = std::all_of(text.begin(), text.end(), [](unsigned char letter) {
    return std::isalnum(letter) ||
           std::string_view("_.,+-*/^() ").find(letter) != std::string::npos;
  });
  if (value.type() != Type::text || text.empty() || !plain) return std::nullopt;
  return text;
}

double level_of(const std::string& input, ValueView value) {
  double level = 0;
  try {
    level = value.type() == Type::boolean ? value.as<bool>() : value.as<double>();
  } catch (const Error& error) {
    throw Mistake("input \"" + input + "\": " + error.what());
  }
  if (!std::isfinite(level)) throw Mistake("input \"" + input + "\" is not a finite number");
  return level;
}

// ngspice evaluates the times of `.tran` as the values of sources that are there for nothing else.
std::vector<double> load_and_read_times(Ngspice& spice, const Netlist& netlist) {
  std::vector<Card> cards = netlist.cards;
  std::vector<std::string> sources;
  if (netlist.transient) {
    for (const std::string& time : netlist.transient->times) {
      const std::string& name = sources.emplace_back("vtran_time_" + std::to_string(cards.size()));
      cards.push_back({name, netlist.transient->place});
      cards.back().text.append(" ").append(name).append(" 0 dc ").append(time);
    }
  }
  spice.load(cards);
  std::vector<double> times(4);
  for (std::size_t at = 0; at < sources.size(); ++at) {
    times[at] = spice.dc_value(sources[at]);
    if (times[at] < 0) throw Mistake(netlist.transient->place + ": a time is negative");
  }
  return times;
}

// ngspice knows the currents of sources and inductors anyway, and these if it is asked.
std::optional<std::string> device_current(const Element& element) {
  if (element.kind != 'r' && element.kind != 'c' && element.kind != 'd') return std::nullopt;
  return '@' + lower(element.name) + (element.kind == 'd' ? "[id]" : "[i]");
}

}  // namespace

void Adapter::run() {
  try {
    Netlist netlist = Netlist::read(federate_.file());
    set_parameters(netlist);
    // ngspice looks here for .spiceinit, and for the data files of models.
    std::filesystem::current_path(std::filesystem::absolute(netlist.file).parent_path());
    spice_.emplace(netlist.file, 1 + federate_.random().below(1U << 30));
    const Analysis analysis = plan(netlist, load_and_read_times(*spice_, netlist));
    connect_sources(netlist);
    spice_->load(netlist.cards);
    spice_->run(analysis, [this] { return next_halt(); });
  } catch (const Mistake& mistake) {
    if (!origin_) federate_.refuse(mistake.what());
    federate_.fail(mistake.what());
    federate_.advance_to_next_event();
  }
}

void Adapter::set_parameters(Netlist& netlist) {
  for (const Card& parameter : netlist.parameters) {
    for (const std::string& name : spellings(parameter.text)) {
      const auto value = federate_.param<Value>(name, {});
      if (value.type() == Type::null) continue;
      const auto expression = expression_of(value);
      if (!expression) {
        federate_.reject_param(name, R"(must be a number, or a text such as "4.7k" or "2*r1")");
      }
      netlist.set_parameter(name, *expression);
    }
  }
}

Analysis Adapter::plan(const Netlist& netlist, const std::vector<double>& times) {
  const double tran_step = times[0];
  const double tran_stop = times[1];
  const double tran_limit = times[3];
  step_ = federate_.to_ticks(federate_.step().value_or(tran_step));
  if (step_ == 0 && tran_step > 0) {
    throw Mistake(netlist.transient->place +
                  ": the step of .tran is less than a tick. Give the federate a `step`, or the "
                  "federation a finer `resolution`");
  }
  if (step_ == 0) {
    throw Mistake(netlist.file + " has no .tran with a step, so the federate needs a `step`");
  }
  if (!federate_.until() && tran_stop > 0) length_ = federate_.to_ticks(tran_stop);

  const double step = circuit_time(step_);
  Analysis analysis;
  analysis.uic = netlist.transient && netlist.transient->uic;
  analysis.step = tran_step > 0 ? tran_step : step / kLeastSteps;
  analysis.longest_step = std::min(step, tran_limit > 0 ? tran_limit : analysis.step);
  if (tran_limit == 0 && tran_stop > 0) {
    analysis.longest_step = std::min(analysis.longest_step, tran_stop / kLeastSteps);
  }
  analysis.stop = kEndlessSteps * analysis.longest_step;
  if (netlist.has_lossy_line) {
    // Such a line reserves memory for every step up to the stop.
    if (!length_ && !federate_.until()) {
      throw Mistake(netlist.file + " has a lossy line, so the federation needs an `until`");
    }
    analysis.stop =
        circuit_time(length_ ? *length_ : federate_.to_ticks(*federate_.until())) + step;
  }

  std::set<std::string> wanted;
  for (const std::string& name : federate_.wanted()) wanted.insert(lower(name));
  for (const Element& element : netlist.elements) {
    const auto current = device_current(element);
    if (current && wanted.count("i(" + lower(element.name) + ')') != 0) {
      analysis.device_values.push_back(*current);
    }
  }
  return analysis;
}

void Adapter::connect_sources(Netlist& netlist) {
  std::map<std::string, const Element*> sources;
  std::vector<std::string> names;
  for (const Element& element : netlist.elements) {
    if (element.kind != 'v' && element.kind != 'i') continue;
    sources[names.emplace_back(lower(element.name))] = &element;
  }
  for (const std::string& name : federate_.accept_all_inputs()) {
    const auto found = sources.find(lower(name));
    if (found == sources.end()) {
      const std::string meant = tactus::formats::nearest(lower(name), names).value_or("");
      throw Mistake(netlist.file + " has no independent source \"" + name + "\" for that input" +
                    (meant.empty() ? "" : ". Did you mean \"" + sources[meant]->name + "\"?"));
    }
    const auto input = federate_.input<Value>(name, found->second->kind == 'v' ? "V" : "A");
    spice_->set_source(name,
                       input.has_value() ? level_of(name, input.value()) : spice_->dc_value(name));
    netlist.make_external(*found->second);
  }
}

void Adapter::declare_outputs() {
  std::map<std::string, std::pair<std::size_t, const char*>> known;  // With place and unit.
  for (std::size_t at = 0; at < spice_->names().size(); ++at) {
    std::string name = spice_->names()[at];
    if (name[0] == '@') {
      known["i(" + name.substr(1, name.find('[') - 1) + ')'] = {at, "A"};
    } else if (const auto mark = name.find("#branch"); mark != name.npos) {
      known["i(" + name.substr(0, mark) + ')'] = {at, "A"};
    } else if (name != "time") {
      // A node whose name is a number comes as v(1).
      if (name.rfind("v(", 0) == 0) name = name.substr(2, name.size() - 3);
      known[name] = known["v(" + name + ')'] = {at, "V"};
    }
  }
  bool all_known = true;
  for (const std::string& name : federate_.wanted()) {
    const auto found = known.find(lower(name));
    all_known = all_known && found != known.end();
    if (found == known.end()) continue;
    probes_.push_back({federate_.output<double>(name, found->second.second), found->second.first});
  }
  // The RTI reports the unknown name, with the nearest of those that are declared.
  if (all_known) return;
  for (const auto& [name, where] : known) federate_.output<double>(name, where.second);
}

// The circuit follows the federation: only once a call has come is it solved up to that time, so it
// can halt on the way wherever an input was due.
std::optional<double> Adapter::next_halt() {
  if (!std::exchange(declared_, true)) {
    declare_outputs();
    if (!advance()) return std::nullopt;
    origin_ = reached_ = federate_.tag().ticks;
  }
  for (;;) {
    const std::vector<Event>& events = federate_.events();
    for (; applied_ < events.size() && events[applied_].tag.ticks <= reached_; ++applied_) {
      const std::string source(events[applied_].input);
      spice_->set_source(source, level_of(source, events[applied_].value));
    }
    const std::int64_t next =
        applied_ < events.size() ? events[applied_].tag.ticks : federate_.tag().ticks;
    if (next > reached_) {
      reached_ = next;
      return circuit_time(next - *origin_);
    }

    for (const Probe& probe : probes_) probe.output.publish(spice_->values()[probe.value]);
    if (length_ && reached_ - *origin_ >= *length_) {
      std::fputs("The circuit leaves at the stop time of its .tran.\n", stderr);
      federate_.resign();
    }
    if (!advance()) return std::nullopt;
  }
}

bool Adapter::advance() {
  applied_ = 0;
  if (federate_.step()) return federate_.advance_to_next_event();
  return federate_.advance_by(Time::from_ticks(origin_ ? step_ : 0));
}

double Adapter::circuit_time(std::int64_t ticks) const {
  return std::stod(federate_.format_time(Time::from_ticks(ticks)));
}

}  // namespace tactus::spice
