// The part of an execution that saves and restores it. A federate's callbacks are parked from the
// moment that it is told to save, so each is either in its own save or in the RTI's.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/packing.hpp"
#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

constexpr std::uint64_t kSaveVersion = 1;

Act failure_of(Verb verb, Failure failure) {
  return {.verb = verb, .number = static_cast<std::uint64_t>(failure)};
}

// Each takes the place of the saved federate of its name and type, or else of one of its type.
std::map<Handle, Handle> match(const World& present, const World& saved) {
  std::map<Handle, Handle> handles;
  Handles taken;
  for (const bool by_name : {true, false}) {
    for (const auto& [handle, member] : present.members) {
      for (const auto& [to_be, other] : saved.members) {
        if (handles.contains(handle) || taken.contains(to_be) || other.type != member.type)
          continue;
        if (by_name && other.name != member.name) continue;
        handles[handle] = to_be;
        taken.insert(to_be);
      }
    }
  }
  if (handles.size() != present.members.size() || handles.size() != saved.members.size())
    throw std::runtime_error("it was made by other numbers or types of federates");
  return handles;
}

template <class Item>
bool starts_alike(const std::vector<Item>& items, const std::vector<Item>& first,
                  std::string Item::* name) {
  return std::ranges::mismatch(items, first, {}, name, name).in2 == first.end();
}

// Whether each handle of `saved` stands for the same in `fom`.
bool keeps_handles(const Fom& fom, const Fom& saved) {
  const auto alike = [](const Hierarchy& tree, const Hierarchy& first) {
    return starts_alike(tree.classes, first.classes, &Class::path) &&
           starts_alike(tree.fields, first.fields, &Field::name);
  };
  return alike(fom.objects, saved.objects) && alike(fom.interactions, saved.interactions) &&
         starts_alike(fom.dimensions, saved.dimensions, &Dimension::name);
}

}  // namespace

void Execution::require_no_pause() const {
  if (save_ && save_->begun) throw Violation("SaveInProgress", "the federation is being saved");
  if (restore_) throw Violation("RestoreInProgress", "the federation is being restored");
}

void Execution::manage_save(Member& member, const Act& call) {
  if (restore_) require_no_pause();
  switch (call.verb) {
    case Verb::request_save:
      return request_save(member, call);
    case Verb::save_begun:
      if (member.saving != SaveStatus::instructed)
        throw Violation("SaveNotInitiated", "this federate has not been told to save");
      member.saving = SaveStatus::saving;
      return;
    case Verb::save_complete:
      if (member.saving != SaveStatus::saving)
        throw Violation("FederateHasNotBegunSave", "this federate has not said that it has begun");
      member.saving = SaveStatus::waiting;
      member.mirror = call.tag;
      if (!call.has(kYes)) save_->failure = Failure::reported;
      return try_finish_save();
    case Verb::abort_save:
      if (!save_ || !save_->begun) throw Violation("SaveNotInProgress", "no save has begun");
      return end_pause(failure_of(Verb::not_saved, Failure::aborted));
    default:
      Act status{.verb = Verb::save_status};
      for (const auto& [handle, other] : world_.members)
        status.handles.insert(status.handles.end(), {handle, static_cast<Handle>(other.saving)});
      return send(member, std::move(status));
  }
}

// It replaces a request whose time has not come.
void Execution::request_save(const Member& member, const Act& call) {
  require_no_pause();
  if (call.time == kNoTime) {
    save_ = {call.text};
    return begin_save();
  }
  member.clock.require_valid(call.time);
  for (const auto& [handle, other] : world_.members) {
    const bool counts = &other == &member || other.clock.constrained();
    if (!counts || other.clock.time < call.time) continue;
    throw Violation(
        "LogicalTimeAlreadyPassed",
        fmt::format(R"(the save is for {}, and "{}" is at {})", time_type_.text(call.time),
                    other.name, time_type_.text(other.clock.time)));
  }
  save_ = {call.text, call.time};
  time_.stop_for_save(call.time);
}

// A federate can get beyond it under a lease, or before it is constrained.
void Execution::watch_timed_save() {
  const auto is_beyond = [this](const auto& each) {
    const Clock& clock = each.second.clock;
    return clock.constrained() && Tag{clock.time, clock.closed ? 1 : 0} > Tag{save_->time, 0};
  };
  if (std::ranges::any_of(world_.members, is_beyond)) {
    time_.stop_for_save(std::nullopt);
    end_pause(failure_of(Verb::not_saved, Failure::time));
    return time_.settle();
  }
  if (time_.all_stand_at_save()) begin_save();
}

void Execution::begin_save() {
  time_.stop_for_save(std::nullopt);
  save_->begun = true;
  for (auto& [handle, member] : world_.members) member.saving = SaveStatus::instructed;
  around_.post.send_all(world_,
                        {.verb = Verb::initiate_save, .time = save_->time, .text = save_->label});
  if (world_.members.empty()) save_.reset();
}

void Execution::try_finish_save() {
  const auto waits = [](const auto& each) { return each.second.saving == SaveStatus::waiting; };
  if (!save_ || !save_->begun || !std::ranges::all_of(world_.members, waits)) return;
  if (save_->failure) return end_pause(failure_of(Verb::not_saved, *save_->failure));
  Packer pack;
  pack(kSaveVersion);
  pack(time_type_);
  Values modules;
  for (const auto& module : fom_.modules) add_module(modules, *module);
  pack(modules);
  pack(world_);
  try {
    around_.archive.store(name_, save_->label, pack.bytes);
  } catch (const std::runtime_error& error) {
    around_.witness.remark(
        fmt::format(R"(The save "{}" has failed: {}.)", save_->label, error.what()));
    return end_pause(failure_of(Verb::not_saved, Failure::rti_unable));
  }
  management_.note_save(save_->label, save_->time);
  end_pause({.verb = Verb::saved});
}

void Execution::manage_restore(Member& member, const Act& call) {
  if (save_ && save_->begun) require_no_pause();
  switch (call.verb) {
    case Verb::request_restore:
      return request_restore(member, call.text);
    case Verb::restore_complete:
      if (member.restoring != RestoreStatus::restoring)
        throw Violation("RestoreNotRequested", "this federate has not been told to restore");
      member.restoring = RestoreStatus::waiting;
      if (!call.has(kYes)) restore_->failure = Failure::reported;
      return try_finish_restore();
    case Verb::abort_restore:
      if (!restore_) throw Violation("RestoreNotInProgress", "no restore has begun");
      return end_pause(failure_of(Verb::not_restored, Failure::aborted));
    default:
      Act status{.verb = Verb::restore_status};
      for (const auto& [handle, other] : world_.members) {
        status.handles.insert(status.handles.end(),
                              {handle, restore_ ? restore_->handles.at(handle) : 0,
                               static_cast<Handle>(other.restoring)});
      }
      return send(member, std::move(status));
  }
}

void Execution::request_restore(Member& member, const std::string& label) {
  require_no_pause();
  try {
    restore_ = load(label);
  } catch (const std::runtime_error& error) {
    around_.witness.remark(fmt::format(R"("{}" cannot be restored: {}.)", label, error.what()));
    return send(member, {.verb = Verb::restore_refused, .text = label});
  }
  save_.reset();
  time_.stop_for_save(std::nullopt);
  send(member, {.verb = Verb::restore_granted, .text = label});
  for (auto& [handle, each] : world_.members) {
    const Handle to_be = restore_->handles.at(handle);
    each.restoring = RestoreStatus::restoring;
    send(each, {.verb = Verb::restore_begun});
    send(each, {.verb = Verb::initiate_restore,
                .federate = to_be,
                .text = label,
                .tag = restore_->world.members.at(to_be).name});
  }
}

Execution::Restore Execution::load(const std::string& label) {
  const std::string bytes = around_.archive.load(name_, label);
  Unpacker unpack(bytes);
  if (unpack.read<std::uint64_t>() != kSaveVersion)
    throw std::runtime_error("a later version of Tactus has made it");
  if (unpack.read<TimeType>().is_float != time_type_.is_float)
    throw std::runtime_error("it was made with another type of time");
  std::vector<Module> modules = modules_of(unpack.read<Values>());
  const Fom saved = Fom().merged(modules);
  modules.erase(modules.begin());
  // Handles depend on the order of the modules, and federates have looked theirs up by now.
  if (!keeps_handles(fom_.merged(modules), saved)) {
    std::string names;
    for (const auto& module : saved.modules) names += fmt::format(R"( "{}")", module->name);
    throw std::runtime_error("it was made with these modules, in this order:" + names);
  }
  Restore restore;
  unpack(restore.world);
  restore.handles = match(world_, restore.world);
  add_modules(modules);
  return restore;
}

void Execution::try_finish_restore() {
  const auto waits = [](const auto& each) {
    return each.second.restoring == RestoreStatus::waiting;
  };
  if (!restore_ || !std::ranges::all_of(world_.members, waits)) return;
  if (restore_->failure) return end_pause(failure_of(Verb::not_restored, *restore_->failure));
  for (const auto& [handle, member] : world_.members)
    restore_->world.members.at(restore_->handles.at(handle)).connection = member.connection;
  world_ = std::move(restore_->world);
  index_ = {};
  for (const auto& [handle, region] : world_.regions) {
    if (region.committed) index_.insert(handle, *region.committed);
  }
  for (auto& [handle, member] : world_.members) {
    connections_[member.connection] = &member;
    for (const Act& message : member.held) member.kept += weight(message);
    for (const auto& [time, messages] : member.queue) {
      for (const Act& message : messages) member.kept += weight(message);
    }
    around_.witness.unrepeatable(member, "was restored from a save");
    send(member, {.verb = Verb::restored, .tag = member.mirror});
  }
  management_.note_restore();
  end_pause({.verb = Verb::restore_done});
}

void Execution::end_pause(const Act& outcome) {
  save_.reset();
  restore_.reset();
  for (auto& [handle, member] : world_.members) {
    member.saving = SaveStatus::none;
    member.restoring = RestoreStatus::none;
    member.mirror.clear();
    send(member, outcome);
    for (Act& callback : std::exchange(member.parked, {})) send(member, std::move(callback));
  }
}

}  // namespace tactus::protocols::hla
