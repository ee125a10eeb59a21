#include "protocols/hla/rti/host.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tactus::protocols::hla {

void Host::take(Connection from, Act call) {
  const Verb verb = call.verb;
  if (verb == Verb::taken) {
    Post::Load& load = post_.load(from);
    load.taken = std::clamp(call.number, load.taken, load.sent);
    receipts_ += flow_.waiting().empty() ? 0 : 1;
    return;
  }
  const bool asks = call.has(kAsks);
  post_.attribute_to(from);
  try {
    Act answer = perform(from, call);
    if (asks) flow_.answer(from, verb, std::move(answer));
  } catch (const Violation& violation) {
    Act refusal{.verb = asks ? Verb::violation : Verb::mishap,
                .text = violation.exception(),
                .tag = violation.what()};
    asks ? flow_.answer(from, verb, std::move(refusal)) : post_.send(from, std::move(refusal));
  }
  post_.attribute_to({});
}

// Among many objects each step of a look-up misses the cache. The misses of a tight loop overlap.
void Host::foresee(Connection from, const std::vector<Act>& calls) const {
  constexpr std::size_t kObjectsInCache = 256;
  const auto joined = joined_.find(from);
  if (joined == joined_.end()) return;
  const auto& objects = joined->second->world().objects;
  if (objects.size() <= kObjectsInCache) return;
  std::vector<const Object*> updated;
  for (const Act& call : calls) {
    const auto found = call.verb == Verb::update ? objects.find(call.subject) : objects.end();
    if (found != objects.end()) updated.push_back(&found->second);
  }
  const auto fetch_ends = [](const auto& map) __attribute__((always_inline)) {
    if (map.empty()) return;
    for (const auto* entry : {&*map.begin(), &*map.rbegin()}) {
      const char* bytes = reinterpret_cast<const char*>(entry);
      for (std::size_t at = 0; at < sizeof *entry; at += 64) __builtin_prefetch(bytes + at);
    }
  };
  for (const Object* object : updated) __builtin_prefetch(&object->knowers);
  for (const Object* object : updated) fetch_ends(object->holdings);
  for (const Object* object : updated) fetch_ends(object->knowers);
}

Act Host::perform(Connection from, Act& call) {
  const auto joined = joined_.find(from);
  Execution* execution = joined == joined_.end() ? nullptr : joined->second;
  Member* member = execution == nullptr ? nullptr : execution->member_at(from);
  if (call.verb > Verb::join) {
    if (member != nullptr) return execution->perform(*member, std::move(call));
    if (!call.has(kAsks)) return {};  // The MOM has made it resign, and it has yet to hear.
    throw Violation("FederateNotExecutionMember", "this federate has not joined an execution");
  }
  if (member != nullptr) member->leased = false;
  if (call.verb == Verb::join) {
    if (member != nullptr) {
      throw Violation("FederateAlreadyExecutionMember",
                      fmt::format(R"(this ambassador has joined as "{}" already)", member->name));
    }
    if (run_fom_ && executions_.empty()) create({.verb = Verb::create, .text = call.text});
    Act answer = find(call.text).join(from, call);
    joined_[from] = &find(call.text);
    return answer;
  }
  if (call.verb == Verb::create) create(call);
  if (call.verb == Verb::destroy) destroy(call.text);
  if (call.verb == Verb::list_executions) {
    Act list{.verb = Verb::executions};
    for (const auto& [name, each] : executions_) {
      if (run_destroyed_) break;
      list.values.add(0, name);
      list.values.add(0, each->time_type().name());
    }
    post_.send(from, std::move(list));
  }
  return {.verb = Verb::answer};
}

void Host::create(const Act& call) {
  if (executions_.contains(call.text)) {
    if (std::exchange(run_destroyed_, false)) return;
    throw Violation("FederationExecutionAlreadyExists",
                    fmt::format(R"("{}" exists already)", call.text));
  }
  if (run_fom_ && !executions_.empty()) {
    throw Violation("RTIinternalError",
                    fmt::format(R"(a run of a federation file has one execution, which is "{}". )"
                                "`tactus rti` with no file hosts any number",
                                executions_.begin()->first));
  }
  auto time_type = TimeType::named(call.tag);
  if (!time_type) {
    throw Violation("CouldNotCreateLogicalTimeFactory",
                    fmt::format(R"(the time "{}" is not offered. Use HLAfloat64Time or )"
                                "HLAinteger64Time",
                                call.tag));
  }
  std::vector<Module> modules = modules_of(call.values);
  const bool has_mim = call.has(kYes) && !modules.empty();
  Fom fom = run_fom_.value_or(Fom());
  if (!run_fom_) {
    try {
      fom = fom.merged({has_mim ? modules.front() : standard_mim()});
    } catch (const Violation& violation) {
      throw Violation("ErrorReadingMIM", violation.what());
    }
  }
  fom = fom.merged(modules);
  if (run_fom_ && call.tag.empty()) time_type->is_float = !fom.integer_time;
  executions_[call.text] = std::make_unique<Execution>(call.text, std::move(fom), *time_type,
                                                       around_, run_fom_.has_value());
  around_.witness.remark(fmt::format(R"("{}" has been created.)", call.text));
}

void Host::destroy(const std::string& name) {
  const Execution& execution = find(name);
  if (const auto& members = execution.world().members; !members.empty()) {
    throw Violation("FederatesCurrentlyJoined", fmt::format(R"("{}" is still joined to "{}")",
                                                            members.begin()->second.name, name));
  }
  around_.witness.remark(fmt::format(R"("{}" has been destroyed.)", name));
  run_destroyed_ = run_fom_.has_value();
  if (run_destroyed_) return;
  std::erase_if(joined_, [&](const auto& each) { return each.second == &execution; });
  executions_.erase(name);
}

Execution& Host::find(const std::string& name) {
  const auto found = executions_.find(name);
  if (found != executions_.end() && !run_destroyed_) return *found->second;
  throw Violation("FederationExecutionDoesNotExist",
                  fmt::format(R"(there is no execution "{}")", name));
}

void Host::drop(Connection connection, const std::string& cause) {
  const auto joined = joined_.extract(connection);
  if (Member* member = joined.empty() ? nullptr : joined.mapped()->member_at(connection))
    joined.mapped()->lose(*member, cause);
  flow_.forget(connection);
}

void Host::settle(Seconds now) {
  for (const auto& [name, execution] : executions_) execution->settle(now);
  judge_senders(now);
}

void Host::judge_senders(Seconds now) {
  for (const Connection connection : flow_.waiting()) {
    const auto joined = joined_.find(connection);
    Member* sender = joined == joined_.end() ? nullptr : joined->second->member_at(connection);
    if (sender != nullptr) {
      const auto [goes_on, overflow] = flow_.judge(joined->second->world(), *sender, now);
      if (!goes_on && overflow.empty()) continue;
      sender->leased = false;  // An answer ends the mirror's lease, even one that is newer.
      if (!goes_on) {
        flow_.refuse(connection, overflow);
        around_.witness.overflowed(*sender, overflow);
        joined->second->lose(*sender, overflow);
      }
    }
    flow_.release(connection);
  }
}

bool Host::is_joined(Connection connection) const {
  const auto joined = joined_.find(connection);
  return joined != joined_.end() && joined->second->member_at(connection) != nullptr;
}

Execution* Host::only_execution() {
  return executions_.empty() ? nullptr : executions_.begin()->second.get();
}

}  // namespace tactus::protocols::hla
