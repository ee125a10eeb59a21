// The layer of the RTIambassador for time management.
#pragma once

#include "federate_sdk/rti1516e/src/ambassador/ownership_services.hpp"

namespace tactus::standard {

class TimeServices : public OwnershipServices {
 public:
  void enableTimeRegulation(const LogicalTimeInterval& lookahead) override {
    call({.verb = Verb::enable_regulation}, lookahead);
  }
  void disableTimeRegulation() override { call({.verb = Verb::disable_regulation}); }
  void enableTimeConstrained() override { call({.verb = Verb::enable_constraint}); }
  void disableTimeConstrained() override { call({.verb = Verb::disable_constraint}); }

  void timeAdvanceRequest(const LogicalTime& time) override {
    advance(core::Manner::to_time, time);
  }
  void timeAdvanceRequestAvailable(const LogicalTime& time) override {
    advance(core::Manner::to_time_available, time);
  }
  void nextMessageRequest(const LogicalTime& time) override { advance(core::Manner::next, time); }
  void nextMessageRequestAvailable(const LogicalTime& time) override {
    advance(core::Manner::next_available, time);
  }
  void flushQueueRequest(const LogicalTime& time) override { advance(core::Manner::flush, time); }

  void enableAsynchronousDelivery() override {
    call({.verb = Verb::set_asynchronous, .flags = core::kYes});
  }
  void disableAsynchronousDelivery() override { call({.verb = Verb::set_asynchronous}); }

  bool queryGALT(LogicalTime& time) override { return query(Verb::query_galt, time); }
  bool queryLITS(LogicalTime& time) override { return query(Verb::query_lits, time); }
  void queryLogicalTime(LogicalTime& time) override {
    const auto now = [](const Mirror& mirror) {
      mirror.require_running();
      return mirror.clock().time;
    };
    assign(time, read(now));
  }

  void modifyLookahead(const LogicalTimeInterval& lookahead) override {
    call({.verb = Verb::modify_lookahead}, lookahead);
  }
  void queryLookahead(LogicalTimeInterval& lookahead) override {
    const auto in_force = [](const Mirror& mirror) {
      mirror.require_running();
      mirror.clock().require_regulating();
      return mirror.clock().lookahead_in_force();
    };
    assign(lookahead, read(in_force));
  }

  void retract(MessageRetractionHandle handle) override {
    Act act = message_of(handle);
    act.verb = Verb::retract;
    call(std::move(act));
  }
  void changeAttributeOrderType(ObjectInstanceHandle object, const AttributeHandleSet& attributes,
                                OrderType order) override {
    call({.verb = Verb::change_order,
          .subject = number(object),
          .number = order,
          .handles = numbers(attributes)});
  }
  void changeInteractionOrderType(InteractionClassHandle type, OrderType order) override {
    call({.verb = Verb::change_interaction_order, .subject = number(type), .number = order});
  }

 private:
  void advance(core::Manner manner, const LogicalTime& time) const {
    call({.verb = Verb::advance, .number = static_cast<std::uint64_t>(manner)}, time);
  }

  bool query(Verb verb, LogicalTime& time) const {
    const Ticks answer = call({.verb = verb}).time;
    if (answer != core::kNoTime) assign(time, answer);
    return answer != core::kNoTime;
  }
};

}  // namespace tactus::standard
