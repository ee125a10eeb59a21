// The management object model (MOM) of one execution: the objects and interactions through which
// federates watch and steer each other. The RTI is their owner and sender, as `kRti`. Classes and
// their fields are found by name, so a MIM that lacks some simply has less.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/hla/rti/management_values.hpp"
#include "protocols/hla/rti/world.hpp"

namespace tactus::protocols::hla {

class Execution;

class Management {
 public:
  explicit Management(Execution& execution);

  // Has the execution perform a call, and does all that follows from it for the MOM.
  Act oversee(Member& member, Act& call);
  // `call` is that by which it has just joined.
  void admit(Member& member, const Act& call);
  // Before it is made to resign.
  void report_loss(const Member& member, const std::string& cause);
  // After any change of members, saves or subscriptions that `oversee` has not seen.
  void catch_up();
  // After grants have been made.
  void settle(Seconds now);
  // The RTI's answer to a request for an update.
  void provide(Handle object, const std::vector<Handle>& attributes);
  void note_save(const std::string& label, Ticks time) { last_save_ = {label, time}; }
  void note_restore() { federation_told_.emplace(); }

  // Whether the RTI itself takes interactions of this class.
  bool obeys(Handle type) const;

 private:
  static constexpr int kNoGroup = -1;

  // management.cpp: oversight and reports.
  Act perform(Member& member, Act& call);
  void report_failure(const Member& member, const Act& call, const Violation& violation);
  void report_service(Handle federate, const Act& call, const Act& answer,
                      const Violation* violation = nullptr);
  void report_callbacks(Member& member);
  // On the federation, if `federate` is 0.
  void report(Handle federate, const std::string& name, mom::Named parameters,
              int group = kNoGroup);
  void add_value(Values& values, const Hierarchy& classes, Handle field, const Datum& datum);
  Handle region_for(Handle federate, int group);

  // management_objects.cpp
  void register_objects(Member& member);
  void register_object(Handle federate, const std::string& name, Handle region);
  void remove_object(Handle federate);
  void update(Handle federate, const std::vector<std::string_view>& names);
  void follow_conditions(Member& member);
  void follow_clock(Member& member, Seconds now);
  void follow_federation();
  Datum federate_value(Member& member, std::string_view name);
  Datum federation_value(std::string_view name) const;
  CountsByClass deletable_by(const Member& member) const;

  // management_orders.cpp: what federates send to the RTI.
  void obey(const Act& order);
  void adjust(Member& member, const std::string& name, const mom::Parameters& given);
  void set_owner(Member& member, const mom::Parameters& given);
  void act_for(Member& member, Act call);

  // management_requests.cpp
  void answer(const Member& member, const std::string& name, const mom::Parameters& given);
  void report_publications(const Member& member);
  void report_subscriptions(const Member& member);
  void report_object(const Member& member, Handle handle);
  void serve_federation(const std::string& name, const mom::Parameters& given);
  void report_sync_points(const mom::Parameters& given);

  Execution& execution_;
  World& world_;
  const Fom& fom_;
  // The MIM comes first, so no later module changes these. Each is 0 if the MIM lacks it.
  Handle manager_;
  Handle service_reports_;
  std::vector<Handle> families_;  // The classes below which the RTI takes interactions.

  std::map<Connection, std::string> hosts_;
  bool save_awaited_ = false;
  std::pair<std::string, Ticks> last_save_{"", kNoTime};
  // Its conditional attributes as last updated. None while nobody knows its object.
  std::optional<std::map<std::string_view, std::string>> federation_told_;
};

}  // namespace tactus::protocols::hla
