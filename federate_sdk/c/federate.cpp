// The C API for a federate's time: advances, random numbers, promises, rollback and checkpoints.
#include "handles.hpp"

using namespace tactus;
using namespace tactus::c;

namespace {

// An error that the program has left is a model's error like any other: it has a tag, and is
// forgotten if it lies past the stop or is rolled back.
template <class Advance>
bool advance(tactus_member* member, tactus_time_t time, bool needs_time, const Advance& go) {
  return ask(member, [&] {
    Federate& federate = member->federate();
    if (member->calling_back) misuse("a callback must not advance");
    if (member->over) return false;
    std::optional<Time> when = Time::from_ticks(0);
    act(member, [&] { when = needs_time ? time_of(time) : optional_time(time); });
    member->deliveries.clear();
    if (member->failure.code == TACTUS_OK) return !(member->over = !go(federate, when));

    Failure left = std::exchange(member->failure, {});
    try {
      federate.fail(left.message);
      return !(member->over = !federate.advance_to_next_event());
    } catch (...) {
      member->failure = std::move(left);  // It is the cause.
      throw;
    }
  });
}

// Between calls there is no tag for an error, so no rollback undoes it.
template <class Callback>
void call_back(tactus_member* member, const Callback& callback) {
  const bool was_sound = member->failure.code == TACTUS_OK;
  {
    const CallingBack calling(*member);
    act(member, callback);
  }
  if (was_sound && member->failure.code != TACTUS_OK) {
    member->federate().fail(member->failure.message);
  }
}

// A program's pair, for rollback or for checkpoints. A state ends with a mark, which tells an empty
// one from one that could not be saved. The mark is last, to keep alignment. Checkpoints hold it.
struct StateCallbacks {
  tactus_member* member;
  tactus_save_t save;
  tactus_action_t restore;
  void* user;

  // None if it has failed or declined.
  std::optional<std::string> saved(bool may_decline) const {
    std::optional<std::string> state;
    call_back(member, [&] {
      std::size_t size = 0;
      const auto* data = static_cast<const char*>(save(user, &size));
      if (data == nullptr && may_decline) return;
      state = size == 0 ? std::string() : std::string(required(data, "a saved state"), size);
      *state += '+';
    });
    if (member->failure.code != TACTUS_OK) state.reset();
    return state;
  }

  auto restorer() const {
    return [*this](const std::string& state) {
      if (!state.ends_with('+')) return;
      call_back(member, [&] { restore(user, state.data(), state.size() - 1); });
    };
  }
};

}  // namespace

bool tactus_advance_to(tactus_member_t* federate, tactus_time_t time) {
  return advance(federate, time, true,
                 [](Federate& it, auto when) { return it.advance_to(*when); });
}

bool tactus_advance_by(tactus_member_t* federate, tactus_time_t delay) {
  return advance(federate, delay, true,
                 [](Federate& it, auto when) { return it.advance_by(*when); });
}

bool tactus_advance_to_next_event(tactus_member_t* federate, tactus_time_t limit) {
  return advance(federate, limit, false,
                 [](Federate& it, auto when) { return it.advance_to_next_event(when); });
}

tactus_code_t tactus_resign(tactus_member_t* federate) {
  if (const tactus_code_t code = tactus_error_code(federate)) return code;
  return act(federate, [&] { federate->federate().resign(); });
}

double tactus_now(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().now(); });
}

tactus_tag_t tactus_tag(tactus_member_t* federate) {
  return ask(federate, [&] {
    const Tag tag = federate->federate().tag();
    return tactus_tag_t{tag.ticks, tag.microstep};
  });
}

uint32_t tactus_iteration(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().iteration(); });
}

uint64_t tactus_random(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().random()(); });
}
double tactus_random_uniform(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().random().uniform(); });
}
double tactus_random_exponential(tactus_member_t* federate, double mean) {
  return ask(federate, [&] { return federate->federate().random().exponential(mean); });
}
uint64_t tactus_random_below(tactus_member_t* federate, uint64_t bound) {
  return ask(federate, [&] { return federate->federate().random().below(bound); });
}
uint64_t tactus_random_key(tactus_member_t* federate) {
  return ask(federate, [&] { return federate->federate().random().key(); });
}

tactus_code_t tactus_set_lookahead(tactus_member_t* federate, tactus_time_t lookahead) {
  return act(federate, [&] { federate->federate().set_lookahead(time_of(lookahead)); });
}

tactus_code_t tactus_promise(tactus_member_t* federate, tactus_time_t time, int kind) {
  return act(federate, [&] {
    const bool conditional = kind == TACTUS_PROMISE_CONDITIONAL;
    if (!conditional && kind != TACTUS_PROMISE_UNCONDITIONAL) {
      misuse(std::to_string(kind) + " is no kind of promise");
    }
    federate->federate().promise(time_of(time),
                                 conditional ? Promise::conditional : Promise::unconditional);
  });
}

tactus_code_t tactus_appoint(tactus_member_t* federate, const char* receiver, tactus_time_t time) {
  return act(federate, [&] {
    federate->federate().appoint(required(receiver, "the receiver"), time_of(time));
  });
}

tactus_code_t tactus_enable_rollback(tactus_member_t* federate, tactus_save_t save,
                                     tactus_action_t restore, void* user) {
  return act(federate, [&] {
    if (save == nullptr || restore == nullptr) misuse("rollback needs both save and restore");
    const StateCallbacks callbacks{federate, save, restore, user};
    federate->federate().enable_rollback([=] { return callbacks.saved(false).value_or(""); },
                                         callbacks.restorer());
  });
}

tactus_code_t tactus_enable_checkpoints(tactus_member_t* federate, tactus_save_t save,
                                        tactus_action_t restore, void* user) {
  return act(federate, [&] {
    if (save == nullptr && restore == nullptr)
      return federate->federate().enable_checkpoints({}, {});
    if (save == nullptr || restore == nullptr) misuse("checkpoints need both save and restore");
    const StateCallbacks callbacks{federate, save, restore, user};
    federate->federate().enable_checkpoints([=] { return callbacks.saved(true); },
                                            callbacks.restorer());
  });
}

tactus_code_t tactus_on_commit(tactus_member_t* federate, tactus_action_t action, void* user,
                               const void* data, size_t size) {
  return act(federate, [&] {
    required(action, "the action");
    federate->federate().on_commit(
        [=, copy = view_of(tactus_bytes(data, size)).as<Bytes>()] {
          call_back(federate, [&] { action(user, copy.data(), copy.size()); });
        },
        size);
  });
}
