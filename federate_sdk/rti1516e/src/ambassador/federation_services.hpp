// The layer of the RTIambassador for federation management.
#pragma once

#include "federate_sdk/rti1516e/src/ambassador/designators.hpp"
#include "federate_sdk/rti1516e/src/ambassador/link.hpp"

namespace tactus::standard {

class FederationServices : public Link {
 public:
  void createFederationExecution(const Name& execution, const Name& module,
                                 const Name& time) override {
    create(execution, {module}, L"", time);
  }
  void createFederationExecution(const Name& execution, const std::vector<Name>& modules,
                                 const Name& time) override {
    create(execution, modules, L"", time);
  }
  void createFederationExecutionWithMIM(const Name& execution, const std::vector<Name>& modules,
                                        const Name& mim, const Name& time) override {
    create(execution, modules, mim, time);
  }
  void destroyFederationExecution(const Name& execution) override {
    call({.verb = Verb::destroy, .text = narrow(execution)});
  }
  void listFederationExecutions() override { call({.verb = Verb::list_executions}); }

  FederateHandle joinFederationExecution(const Name& type, const Name& execution,
                                         const std::vector<Name>& modules) override {
    return joinFederationExecution(L"", type, execution, modules);
  }
  FederateHandle joinFederationExecution(const Name& name, const Name& type, const Name& execution,
                                         const std::vector<Name>& modules) override {
    return use([&](Connection& connection) {
      connection.rti.require_no_callback("joinFederationExecution");
      Act join{.verb = Verb::join, .text = narrow(execution), .tag = narrow(type)};
      join.values.add(0, narrow(name));
      for (const Name& each : modules) add_module(join.values, designated_module(each));
      const Act answer = connection.rti.call(std::move(join));
      connection.learn_time_type();
      return as<FederateHandle>(answer.federate);
    });
  }
  void resignFederationExecution(ResignAction action) override {
    use([&](Connection& connection) {
      connection.rti.require_no_callback("resignFederationExecution");
      connection.rti.call({.verb = Verb::resign, .number = action});
    });
  }

  void registerFederationSynchronizationPoint(const Name& label, const Data& tag) override {
    registerFederationSynchronizationPoint(label, tag, {});
  }
  void registerFederationSynchronizationPoint(const Name& label, const Data& tag,
                                              const FederateHandleSet& federates) override {
    call({.verb = Verb::register_sync_point,
          .text = narrow(label),
          .tag = bytes(tag),
          .handles = numbers(federates)});
  }
  void synchronizationPointAchieved(const Name& label, bool successfully) override {
    call({.verb = Verb::achieve_sync_point, .flags = yes_if(successfully), .text = narrow(label)});
  }

  void requestFederationSave(const Name& label) override {
    call({.verb = Verb::request_save, .text = narrow(label)});
  }
  void requestFederationSave(const Name& label, const LogicalTime& time) override {
    call({.verb = Verb::request_save, .text = narrow(label)}, time);
  }
  void federateSaveBegun() override { call({.verb = Verb::save_begun}); }
  void federateSaveComplete() override { call({.verb = Verb::save_complete, .flags = core::kYes}); }
  void federateSaveNotComplete() override { call({.verb = Verb::save_complete}); }
  void abortFederationSave() override { call({.verb = Verb::abort_save}); }
  void queryFederationSaveStatus() override { call({.verb = Verb::query_save}); }

  void requestFederationRestore(const Name& label) override {
    call({.verb = Verb::request_restore, .text = narrow(label)});
  }
  void federateRestoreComplete() override {
    call({.verb = Verb::restore_complete, .flags = core::kYes});
  }
  void federateRestoreNotComplete() override { call({.verb = Verb::restore_complete}); }
  void abortFederationRestore() override { call({.verb = Verb::abort_restore}); }
  void queryFederationRestoreStatus() override { call({.verb = Verb::query_restore}); }

 private:
  void create(const Name& execution, const std::vector<Name>& modules, const Name& mim,
              const Name& time) {
    use([&](Connection& connection) {
      Act create{.verb = Verb::create,
                 .flags = yes_if(!mim.empty()),
                 .text = narrow(execution),
                 .tag = designated_time(time)};
      if (!mim.empty()) add_module(create.values, designated_mim(mim));
      for (const Name& each : modules) add_module(create.values, designated_module(each));
      connection.rti.call(std::move(create));
    });
  }
};

}  // namespace tactus::standard
