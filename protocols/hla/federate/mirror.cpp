#include "protocols/hla/federate/mirror.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "protocols/hla/packing.hpp"

namespace tactus::protocols::hla {
namespace {

constexpr std::size_t kForeseen = 32;
constexpr std::size_t kObjectsInCache = 1024;
constexpr std::uint64_t kWorthAReceipt = std::uint64_t{128} << 10;

void replace(std::map<Handle, Handles>& by_class, const Act& notice) {
  by_class.erase(notice.subject);
  if (!notice.handles.empty())
    by_class[notice.subject].insert(notice.handles.begin(), notice.handles.end());
}

// Only an owner gets these, or one that has just become it.
bool is_for_the_owner(Verb verb) {
  return (verb >= Verb::provide_update && verb <= Verb::updates_off) ||
         verb == Verb::confirm_offer || verb == Verb::acquired || verb == Verb::release_ownership;
}

// A grant from the RTI outdates a lease, and none may come between the two ends of a pause.
bool ends_a_lease(Verb verb) {
  return verb == Verb::grant || verb == Verb::initiate_save || verb == Verb::restore_begun;
}

bool is_about_an_object(Verb verb) {
  return verb == Verb::reflect || (verb >= Verb::remove && verb <= Verb::transport_is) ||
         (verb >= Verb::assume_ownership && verb <= Verb::owner_is);
}

}  // namespace

const Mirror::State& Mirror::member() const {
  if (joined()) return state_;
  throw Violation("FederateNotExecutionMember", "this federate has not joined an execution");
}

const std::shared_ptr<const Fom>& Mirror::fom() const {
  member();
  return fom_;
}

const Mirror::Object& Mirror::object(Handle object) const {
  const auto found = member().objects.find(object);
  if (found == state_.objects.end()) refuse_unknown_object(object);
  return found->second;
}

Handle Mirror::find_object(const std::string& name) const {
  const auto found = member().names.find(name);
  if (found != state_.names.end()) return found->second;
  throw Violation("ObjectInstanceNotKnown",
                  fmt::format(R"(this federate knows no object "{}")", name));
}

void Mirror::require_running() const {
  member();
  if (pause_ == Pause::saving) throw Violation("SaveInProgress", "the federation is being saved");
  if (pause_ == Pause::restoring)
    throw Violation("RestoreInProgress", "the federation is being restored");
}

bool Mirror::receive(Act act) {
  if (ends_a_lease(act.verb)) lease_.reset();
  if (is_callback(act.verb)) arrived_ += weight(act);
  if (previews_to_come_ > 0) {
    --previews_to_come_;
    if (lease_) lease_->previews.push_back(std::move(act));
  } else if (act.has(kSilent) && callbacks_.empty()) {
    take_effect(act);
  } else if (is_callback(act.verb) || act.has(kSilent)) {
    enqueue(std::move(act));
  } else if (act.verb == Verb::recall) {
    return std::exchange(lease_, {}).has_value();
  } else {
    note(act);
  }
  return false;
}

void Mirror::enqueue(Act&& callback) {
  unread_ += weight(callback);
  callbacks_.push_back(std::move(callback));
}

std::optional<Act> Mirror::receipt(bool periodic) {
  const std::uint64_t taken = arrived_ - std::min(arrived_, unread_);
  // However slowly it works off a backlog, the RTI must see that it does.
  const std::uint64_t least = periodic && unread_ > kWorthAReceipt ? 1 : kWorthAReceipt;
  if (taken < receipted_ + least) return std::nullopt;
  receipted_ = taken;
  return Act{.verb = Verb::taken, .number = taken};
}

void Mirror::note(const Act& notice) {
  switch (notice.verb) {
    case Verb::answer:
    case Verb::violation:
      return lease_.reset();  // The RTI has done the same on getting the call.
    case Verb::lease:
      lease_ = Lease{notice.time, {}};
      previews_to_come_ = notice.number;
      return;
    case Verb::joined:
      state_.federate = notice.federate;
      state_.name = notice.text;
      state_.registered = notice.number;
      state_.clock.type = {notice.has(kYes)};
      fom_ = std::make_shared<Fom>();
      return;
    case Verb::resign:
      std::erase_if(callbacks_, [](const Act& each) { return each.verb > Verb::executions; });
      unread_ = 0;
      for (const Act& each : callbacks_) unread_ += weight(each);
      state_ = {};
      pause_ = Pause::none;
      return lease_.reset();
    case Verb::modules:
      fom_ = std::make_shared<Fom>(fom_->merged(modules_of(notice.values)));
      return;
    case Verb::restored:
      return Unpacker(notice.tag)(state_);
    case Verb::published:
      return replace(state_.published, notice);
    case Verb::subscribed:
      return replace(state_.subscribed, notice);
    case Verb::publish_interaction:
      state_.published_interactions.insert(notice.subject);
      return;
    case Verb::unpublish_interaction:
      state_.published_interactions.erase(notice.subject);
      state_.interaction_orders.erase(notice.subject);
      return;
    case Verb::subscribe_interaction:
      state_.subscribed_interactions.insert(notice.subject);
      return;
    case Verb::unsubscribe_interaction:
      state_.subscribed_interactions.erase(notice.subject);
      return;
    case Verb::release_names:
      for (const std::string& name : names_of(notice.values)) state_.reserved.erase(name);
      return;
    case Verb::register_object:
      add_object(notice.subject, notice.text, notice.other).owned = state_.published[notice.other];
      return;
    case Verb::regained:
      add_object(notice.subject, notice.text, notice.other)
          .owned.insert(notice.handles.begin(), notice.handles.end());
      return;
    case Verb::delete_object:
    case Verb::forget_object:
      return forget(notice.subject);
    case Verb::lost:
      return lose(notice);
    case Verb::change_order:
      if (const auto found = state_.objects.find(notice.subject); found != state_.objects.end()) {
        for (const Handle each : notice.handles)
          found->second.orders[each] = to_order(notice.number);
      }
      return;
    case Verb::change_interaction_order:
      state_.interaction_orders[notice.subject] = to_order(notice.number);
      return;
    case Verb::retract:
      std::erase_if(state_.retracted,
                    [this](const auto& each) { return each.second <= state_.clock.time; });
      state_.retracted[notice.number] = notice.time;
      return;
    default:
      return state_.clock.apply(notice);
  }
}

void Mirror::lose(const Act& notice) {
  const auto found = state_.objects.find(notice.subject);
  for (const Handle attribute : notice.handles) {
    for (Act& waiting : callbacks_) {
      if (is_for_the_owner(waiting.verb) && waiting.subject == notice.subject)
        std::erase(waiting.handles, attribute);
    }
    if (found == state_.objects.end()) continue;
    found->second.owned.erase(attribute);
    found->second.orders.erase(attribute);
  }
}

std::optional<Act> Mirror::next_callback() {
  // Among many objects each look-up misses the cache. Those of a tight loop wait side by side.
  if (callbacks_.size() % kForeseen == 0 && state_.objects.size() > kObjectsInCache) {
    for (const Act& coming : callbacks_ | std::views::take(kForeseen)) {
      const auto found = state_.objects.find(coming.subject);
      if (found != state_.objects.end()) __builtin_prefetch(&found->second.type);
    }
  }
  while (!callbacks_.empty()) {
    std::optional<Act> callback(std::move(callbacks_.front()));
    callbacks_.pop_front();
    unread_ -= weight(*callback);
    if (take_effect(*callback) && !callback->has(kSilent)) return callback;
  }
  return std::nullopt;
}

// False if the federate has lost interest since the RTI sent it.
bool Mirror::take_effect(Act& callback) {
  Object* object = nullptr;
  if (is_about_an_object(callback.verb)) {
    const auto found = state_.objects.find(callback.subject);
    if (found == state_.objects.end()) return false;
    object = &found->second;
  }
  if (is_for_the_owner(callback.verb) && callback.handles.empty()) return false;
  switch (callback.verb) {
    case Verb::reflect: {
      const auto subscribed = state_.subscribed.find(object->type);
      if (subscribed == state_.subscribed.end()) return false;
      const auto wanted = [&](Handle each) { return subscribed->second.contains(each); };
      for (const auto entry : callback.values) {
        if (wanted(entry.handle)) continue;
        callback.values = callback.values.those(wanted);
        return !callback.values.empty();
      }
      return true;
    }
    case Verb::receive_interaction:
      return state_.subscribed_interactions.contains(callback.subject);
    case Verb::discover:
      if (state_.objects.contains(callback.subject)) return false;
      add_object(callback.subject, callback.text, callback.other);
      return true;
    case Verb::acquired:
      object->owned.insert(callback.handles.begin(), callback.handles.end());
      return true;
    case Verb::names_reserved:
      for (const std::string& name : names_of(callback.values)) state_.reserved.insert(name);
      return true;
    case Verb::initiate_save:
      pause_ = Pause::saving;
      return true;
    case Verb::restore_begun:
      pause_ = Pause::restoring;
      return true;
    case Verb::saved:
    case Verb::not_saved:
    case Verb::restore_done:
    case Verb::not_restored:
      pause_ = Pause::none;
      return true;
    case Verb::connection_lost:
      state_ = {};
      return true;
    default:
      state_.clock.apply(callback);
      return true;
  }
}

// So the federate can still ask for the name of what it is told to remove.
void Mirror::after(const Act& callback) {
  if (callback.verb == Verb::remove) forget(callback.subject);
}

Mirror::Object& Mirror::add_object(Handle handle, const std::string& name, Handle type) {
  state_.names[name] = handle;
  return state_.objects[handle] = {name, type, {}, {}};
}

void Mirror::forget(Handle object) {
  const auto found = state_.objects.find(object);
  if (found == state_.objects.end()) return;
  // A later object may have the name by now.
  const auto named = state_.names.find(found->second.name);
  if (named != state_.names.end() && named->second == object) state_.names.erase(named);
  state_.objects.erase(found);
}

}  // namespace tactus::protocols::hla
