#include "protocols/hla/rti/execution.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace tactus::protocols::hla {
namespace {

bool is_between(Verb verb, Verb first, Verb last) { return verb >= first && verb <= last; }

Resignation to_resignation(std::uint64_t number) {
  if (number <= static_cast<std::uint64_t>(Resignation::no_action))
    return static_cast<Resignation>(number);
  throw Violation("InvalidResignAction", fmt::format("{} is no resign action", number));
}

bool changes_what_arrives(Verb verb) {
  return is_between(verb, Verb::subscribe, Verb::unsubscribe_interaction) ||
         is_between(verb, Verb::enable_regulation, Verb::disable_constraint) ||
         verb == Verb::commit_regions || verb == Verb::forget_object;
}

}  // namespace

Execution::Execution(std::string name, Fom fom, TimeType time_type, Surroundings around,
                     bool orders_resignations)
    : name_(std::move(name)),
      fom_(std::move(fom)),
      time_type_(time_type),
      around_(around),
      orders_resignations_(orders_resignations) {
  world_.auto_provide = (fom_.switches & bit(Switch::auto_provide)) != 0;
}

Member* Execution::member_at(Connection connection) {
  const auto found = connections_.find(connection);
  return found == connections_.end() ? nullptr : found->second;
}

void Execution::add_modules(const std::vector<Module>& modules) {
  if (modules.empty()) return;
  const std::size_t known = fom_.modules.size();
  fom_ = fom_.merged(modules);
  Act notice{.verb = Verb::modules};
  for (std::size_t index = known; index < fom_.modules.size(); ++index)
    add_module(notice.values, *fom_.modules[index]);
  if (!notice.values.empty()) around_.post.send_all(world_, notice);
}

Act Execution::perform(Member& member, Act call) {
  if (call.has(kAsks)) member.leased = false;
  return management_.oversee(member, call);
}

void Execution::settle(Seconds now) {
  now_ = now;
  if (restore_ || (save_ && save_->begun)) return;
  time_.settle();
  if (save_) watch_timed_save();
  management_.settle(now);
}

void Execution::dispatch(Member& member, Act& call, Act& answer) {
  const Verb verb = call.verb;
  note_order_of_events(member, call);
  if (is_between(verb, Verb::update, Verb::delete_object)) {
    answer.federate = member.handle;
    answer.number = call.number;
    return send_message(member, call);
  }
  if (is_between(verb, Verb::change_order, Verb::change_interaction_order))
    return change_carriage(member, call);
  if (is_between(verb, Verb::enable_regulation, Verb::surrender))
    return manage_time(member, call, answer);
  if (verb == Verb::resign) return resign(member, to_resignation(call.number));
  if (verb == Verb::register_sync_point) return register_sync_point(member, call);
  if (verb == Verb::achieve_sync_point) return achieve_sync_point(member, call);
  if (is_between(verb, Verb::request_save, Verb::query_save)) return manage_save(member, call);
  if (is_between(verb, Verb::request_restore, Verb::query_restore))
    return manage_restore(member, call);
  if (is_between(verb, Verb::publish, Verb::unsubscribe_interaction)) return declare(member, call);
  if (is_between(verb, Verb::reserve_names, Verb::query_interaction_transport))
    return manage_objects(member, call, answer);
  if (is_between(verb, Verb::divest, Verb::is_owner)) return manage_ownership(member, call, answer);
  if (is_between(verb, Verb::create_region, Verb::set_range))
    return manage_regions(member, call, answer);
  support(member, call, answer);
}

// A change that takes effect when the RTI hears of it matters only if the federate then goes on.
void Execution::note_order_of_events(Member& member, const Act& call) {
  Witness& witness = around_.witness;
  if (call.verb == Verb::advance) {
    under_way_ = true;
    if (!member.clock.constrained()) witness.unrepeatable(member, "is not time constrained");
    if (!Advance{static_cast<Manner>(call.number)}.closes())
      witness.unrepeatable(member, "asks for the messages that are available so far");
    if (member.changed_late) {
      witness.unrepeatable(member,
                           "changed its subscriptions, regions or part in time during the run");
    }
  } else if (is_between(call.verb, Verb::divest, Verb::cancel_acquisition)) {
    witness.unrepeatable(member, "transfers ownership, which happens in receive order");
  } else if (is_between(call.verb, Verb::update, Verb::delete_object)) {
    under_way_ = under_way_ || call.number != 0;
    if (call.number == 0) witness.unrepeatable(member, "sends in receive order");
  } else if (under_way_ && changes_what_arrives(call.verb)) {
    member.changed_late = true;
  }
}

void Execution::manage_time(Member& member, const Act& call, Act& answer) {
  if (call.verb == Verb::query_galt || call.verb == Verb::query_lits) {
    const Tag bound = call.verb == Verb::query_galt ? time_.galt(member) : time_.lits(member);
    if (bound != kNoBound) answer.time = bound.time;
    return;
  }
  member.clock.check(call);
  if (call.verb == Verb::retract) return retract(member, call);
  if (call.verb != Verb::advance && call.verb != Verb::surrender) echo(member, call);
  time_.take(member, call);
}

void Execution::support(Member& member, const Act& call, Act& answer) {
  switch (call.verb) {
    case Verb::set_switch:
      return set_switch(member, call);
    case Verb::get_resignation:
      answer.number = static_cast<std::uint64_t>(member.resignation);
      return;
    case Verb::set_resignation:
      member.resignation = to_resignation(call.number);
      return;
    case Verb::find_federate:
      for (const auto& [handle, other] : world_.members) {
        if (other.name == call.text) answer.federate = handle;
      }
      if (answer.federate != 0) return;
      throw Violation("NameNotFound", fmt::format(R"(no federate is named "{}")", call.text));
    case Verb::name_federate:
      if (call.federate - 1 >= world_.federate_names.size())
        throw Violation("InvalidFederateHandle", "no federate has ever had this handle");
      if (!world_.members.contains(call.federate))
        throw Violation("FederateHandleNotKnown", "the federate with this handle has resigned");
      answer.text = world_.federate_names[call.federate - 1];
      return;
    case Verb::get_update_rate: {
      const Object& object = known_object(member, call);
      require_attribute(fom_, object.knowers.at(member.handle).type, call.other);
      const auto rate = fom_.update_rates.find(rate_wanted(object, call.other).value_or(""));
      answer.number =
          std::bit_cast<std::uint64_t>(rate == fom_.update_rates.end() ? 0 : rate->second);
      return;
    }
    default:
      throw Violation("RTIinternalError", fmt::format("this RTI has no service with the number {}",
                                                      static_cast<int>(call.verb)));
  }
}

void Execution::set_switch(Member& member, const Act& call) {
  static constexpr std::array kNames{"ObjectClassRelevance", "AttributeRelevance", "AttributeScope",
                                     "InteractionRelevance"};
  if (call.number >= kNames.size()) throw Violation("RTIinternalError", "there is no such switch");
  const auto which = static_cast<Switch>(call.number);
  if (member.has(which) == call.has(kYes)) {
    const bool on = call.has(kYes);
    throw Violation(fmt::format("{}AdvisorySwitchIs{}", kNames[call.number], on ? "On" : "Off"),
                    on ? "it is on already" : "it is off already");
  }
  member.switches ^= bit(which);
  advise_publishers();
  if (which != Switch::attribute_relevance && which != Switch::attribute_scope) return;
  for (const Handle handle : instances_of(1)) review(world_.objects.at(handle));
}

void Execution::send_each(const Notices& notices, const Act& model) {
  for (const auto& [federate, attributes] : notices) {
    if (federate == kRti && model.verb == Verb::provide_update)
      management_.provide(model.subject, attributes);
    Member* member = world_.find_member(federate);
    if (member == nullptr || attributes.empty()) continue;
    Act act = model;
    act.handles = attributes;
    send(*member, std::move(act));
  }
}

}  // namespace tactus::protocols::hla
