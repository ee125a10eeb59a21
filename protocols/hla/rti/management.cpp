// The part of the MOM that sees every call, and sends reports.
#include "protocols/hla/rti/management.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/packing.hpp"
#include "protocols/hla/rti/execution.hpp"
#include "protocols/hla/rti/management_text.hpp"

namespace tactus::protocols::hla {
namespace {

std::string text_of(const Violation& violation) {
  return violation.exception() + ": " + violation.what();
}

}  // namespace

Management::Management(Execution& execution)
    : execution_(execution),
      world_(execution.world_),
      fom_(execution.fom_),
      manager_(fom_.interactions.find("HLAinteractionRoot.HLAmanager")),
      service_reports_(
          fom_.interactions.find("HLAmanager.HLAfederate.HLAreport.HLAreportServiceInvocation")) {
  for (const char* family :
       {"HLAfederate.HLAadjust", "HLAfederate.HLArequest", "HLAfederate.HLAservice",
        "HLAfederation.HLAadjust", "HLAfederation.HLArequest"}) {
    if (const Handle type = fom_.interactions.find(std::string("HLAmanager.") + family))
      families_.push_back(type);
  }
}

bool Management::obeys(Handle type) const {
  const Hierarchy& classes = fom_.interactions;
  return manager_ != 0 && classes.defines(type) && classes.is_a(type, manager_) &&
         std::ranges::any_of(families_, [&](Handle each) { return classes.is_a(type, each); });
}

Act Management::oversee(Member& member, Act& call) {
  if (call.verb == Verb::refused) {
    for (const auto entry : call.values) {
      const Act refused = Unpacker(entry.bytes).read<Act>();
      if (refused.values.is_whole()) report_failure(member, refused, {call.text, call.tag});
    }
    return {.verb = Verb::answer};
  }
  std::vector<Act> orders;
  if (call.verb == Verb::send_interaction && obeys(call.subject) &&
      member.published_interactions.contains(call.subject)) {
    orders.push_back(call);
    orders.back().federate = member.handle;
  }
  // After a call of federation or declaration management, or an order, `member` may be gone.
  const bool routine = call.verb >= Verb::reserve_names;
  Act answer = perform(member, call);
  if (routine) {
    follow_conditions(member);
    if (member.ledger.traced) report_callbacks(member);
    std::vector<Act>& waiting = member.ledger.orders;
    if (!waiting.empty() && !member.leased) {
      orders.insert(orders.begin(), waiting.begin(), waiting.end());
      waiting.clear();
    }
    if (orders.empty()) return answer;
  }
  for (const Act& order : orders) obey(order);
  catch_up();
  return answer;
}

Act Management::perform(Member& member, Act& call) {
  const Handle federate = member.handle;
  const bool traced = member.ledger.traced;
  // The execution may use the call up. These three fields name its service.
  const Act made =
      traced ? call : Act{.verb = call.verb, .flags = call.flags, .number = call.number};
  if (traced) call.flags &= ~kHurried;  // Grants under a lease would go unreported.
  Act answer{.verb = Verb::answer};
  try {
    if (call.verb == Verb::subscribe_interaction && service_reports_ != 0 &&
        call.subject == service_reports_ && member.has(Switch::service_reporting)) {
      throw Violation("FederateServiceInvocationsAreBeingReportedViaMOM",
                      "this federate's own services are being reported. HLAsetServiceReporting "
                      "turns that off");
    }
    execution_.dispatch(member, call, answer);
  } catch (const Violation& violation) {
    report_failure(member, made, violation);
    throw;
  }
  if (traced) report_service(federate, made, answer);
  return answer;
}

void Management::admit(Member& member, const Act& call) {
  hosts_[member.connection].clear();
  for (const auto [handle, bytes] : call.values) {
    if (handle == kHostName) hosts_[member.connection] = bytes;
  }
  auto& brought = member.ledger.modules;
  for (const Module& module : modules_of(call.values, 1)) {
    for (std::size_t place = 0; place < fom_.modules.size(); ++place) {
      const auto is_there = [&](const auto& each) { return each.second == place; };
      if (fom_.modules[place]->text == module.text && std::ranges::none_of(brought, is_there))
        brought.emplace_back(module.name, place);
    }
  }
  register_objects(member);
  catch_up();
}

void Management::catch_up() {
  std::erase_if(world_.dossiers, [this](const auto& each) {
    if (world_.members.contains(each.first)) return false;
    remove_object(each.first);
    for (const auto& [group, region] : each.second.regions) execution_.erase_region(region);
    return true;
  });
  std::erase_if(hosts_, [this](const auto& each) { return !execution_.member_at(each.first); });
  // Many FOMs turn service reporting on, which must cost nothing while nobody listens.
  const bool heard = std::ranges::any_of(world_.members, [this](const auto& each) {
    return std::ranges::any_of(each.second.subscribed_interactions, [this](const auto& wanted) {
      return service_reports_ != 0 && fom_.interactions[wanted.first].parent != 0 &&
             fom_.interactions.is_a(service_reports_, wanted.first);
    });
  });
  follow_federation();
  for (auto& [handle, member] : world_.members) {
    member.ledger.traced = heard && member.has(Switch::service_reporting);
    if (member.ledger.traced) {
      member.hurried = false;
      execution_.time_.recall(member);
    }
    follow_conditions(member);
    report_callbacks(member);
  }
}

void Management::settle(Seconds now) {
  if (save_awaited_ && !execution_.save_) follow_federation();  // Its time has been missed.
  for (auto& [handle, member] : world_.members) {
    follow_conditions(member);
    follow_clock(member, now);
    if (member.ledger.traced) report_callbacks(member);
  }
}

void Management::report_loss(const Member& member, const std::string& cause) {
  report(member.handle, "HLAreportFederateLost",
         {{"HLAfederateName", mom::text(member.name)},
          {"HLAtimeStamp", mom::time(member.clock.time)},
          {"HLAfaultDescription", mom::text(cause)}});
}

void Management::report_failure(const Member& member, const Act& call, const Violation& violation) {
  if (member.ledger.traced) report_service(member.handle, call, {}, &violation);
  if (!member.has(Switch::exception_reporting)) return;
  if (const auto depiction = mom::depict(call, {}, fom_, execution_.time_type_)) {
    report(member.handle, "HLAreportException",
           {{"HLAservice", mom::text(depiction->service)},
            {"HLAexception", mom::text(text_of(violation))}});
  }
}

void Management::report_service(Handle federate, const Act& call, const Act& answer,
                                const Violation* violation) {
  auto depiction = mom::depict(call, answer, fom_, execution_.time_type_);
  if (!depiction) return;
  if (violation != nullptr) depiction->returned.clear();
  report(federate, "HLAreportServiceInvocation",
         {{"HLAservice", mom::text(depiction->service)},
          {"HLAsuccessIndicator", mom::truth(violation == nullptr)},
          {"HLAsuppliedArguments", mom::list(depiction->supplied, mom::text)},
          {"HLAreturnedArguments", mom::list(depiction->returned, mom::text)},
          {"HLAexception", mom::text(violation == nullptr ? "" : text_of(*violation))},
          {"HLAserialNumber", mom::counted(world_.dossiers[federate].serial++)}},
         depiction->group);
}

void Management::report_callbacks(Member& member) {
  for (const Act& callback : std::exchange(member.ledger.unreported, {})) {
    // It can get such reports as a superclass, and to report that would never end.
    if (callback.verb != Verb::receive_interaction || callback.origin != service_reports_)
      report_service(member.handle, callback, {});
  }
}

void Management::report(Handle federate, const std::string& name, mom::Named parameters,
                        int group) {
  const Hierarchy& classes = fom_.interactions;
  const Handle type = classes.find(fmt::format(
      "HLAmanager.{}.HLAreport.{}", federate == 0 ? "HLAfederation" : "HLAfederate", name));
  if (type == 0) return;
  Act message{.verb = Verb::receive_interaction,
              .subject = type,
              .other = static_cast<Handle>(classes[type].carriage.transport),
              .federate = kRti};
  if (federate != 0) {
    parameters.emplace_back("HLAfederate", mom::handle(federate));
    if (const Handle region = region_for(federate, group)) message.handles = {region};
  }
  for (const auto& [parameter, datum] : parameters)
    add_value(message.values, classes, classes.find_field(type, parameter), datum);
  execution_.route_interaction(std::move(message));
}

void Management::add_value(Values& values, const Hierarchy& classes, Handle field,
                           const Datum& datum) {
  if (field == 0) return;
  try {
    values.add(field, encode(fom_, classes.field(field).datatype, datum));
  } catch (const Violation& violation) {
    execution_.around_.witness.remark(
        fmt::format("The MOM leaves out {}: {}.", classes.field(field).name, violation.what()));
  }
}

// 0 if the MIM has neither dimension.
Handle Management::region_for(Handle federate, int group) {
  Handle& region = world_.dossiers[federate].regions[group];
  if (region != 0) return region;
  Extent extent{{fom_.find_dimension("HLAfederate"), {federate, federate + 1}}};
  if (const auto value = static_cast<std::uint64_t>(group); group != kNoGroup)
    extent[fom_.find_dimension("HLAserviceGroup")] = {value, value + 1};
  extent.erase(0);
  if (extent.empty()) {
    world_.dossiers[federate].regions.erase(group);
    return 0;
  }
  region = ++world_.last_region;
  world_.regions[region].owner = kRti;
  world_.regions[region].draft = std::move(extent);
  Handles unaffected;  // Nothing is subscribed to or updated in a new region.
  execution_.commit(region, unaffected);
  return region;
}

}  // namespace tactus::protocols::hla
