#include "protocols/engine/engine.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {

Engine::Engine(const Welcome& welcome, Directory directory, StateStore* store)
    : directory_(std::move(directory)),
      resolution_(welcome.tick),
      lookahead_(welcome.lookahead),
      seed_(welcome.seed),
      hasher_(directory_.start()),
      store_(store),
      optimism_(welcome.optimism),
      progress_(directory_.actors().size()),
      history_(directory_.actors().size(), directory_.start().backlog),
      mail_(directory_.start()),
      output_(directory_),
      checkpoints_(directory_.start().retrospective ? 1 : optimism_.checkpoint_interval) {
  if (directory_.start().retrospective && store != nullptr) rewinder_.emplace(*store);
  for (const Watch& watch : directory_.start().watches) {
    if (watch.source >= Watch::Source::local_clock) built_ins_.push_back(watch);
  }
  if (directory_.start().null_messages) clocks_.emplace(directory_.start());
}

Tag Engine::next_tag() {
  const auto* top = wish_.listening ? queue_.top() : nullptr;
  if (top == nullptr || top->tag() >= wish_.listens_until) return wish_.wake;
  return std::min(top->tag(), wish_.wake);
}

bool Engine::ready() {
  for (;;) {
    if (!coasting_.empty() && find_replay()) return true;
    if (!history_.empty() || !suspects_.empty()) collect_fossils();
    tag_ = next_tag();
    if (tag_ >= permit_.horizon && (tag_ >= permit_.limit || !may_speculate())) return false;
    // Its predecessor may have run and committed other actors' calls before it knew of a failure.
    const bool has_failed = tag_ > output_.failed_at() && !catching_up_;
    if (resigned() || has_failed || output_.too_far_ahead_for(tag_.time)) return false;
    actor_ = tag_ == wish_.wake ? 0 : queue_.top()->actor();
    if (!halted() && tag_.microstep <= directory_.start().max_microsteps) return true;

    // A call that the model does not see. It is made all the same, since it may be rolled back.
    begin();
    if (record_ != nullptr) record_->seen = false;
    if (!halted()) {
      fail("passed max_microsteps");
      effects_->fault->runaway = true;
    }
    finish();
  }
}

void Engine::begin_start_up(ActorIndex actor) {
  actor_ = actor;
  latest_ = tag_ = start_up_at(directory_.start().time);
  effects_ = &final_effects_;
  effects_->ran = true;
}

void Engine::begin() {
  effects_ = &final_effects_;
  if (coasts()) return begin_replay();
  if (tag_ >= permit_.horizon) {
    open_record();
  } else if (history_.keeps_committed()) {
    forget_tail(actor_);
  } else if (rewinder_) {
    const Snapshot snapshot = store_->save(actor_);
    ++toll_.saved_states;
    effects_->bytes += snapshot.bytes;
    rewinder_->hold(tag_.time, actor_, snapshot);
  }
  last_call_ = tag_;
  straggled_ = false;
  effects_->ran = !halted();
  told_.reset();
  latest_ = std::max(latest_, tag_);
  if (clocks_) clocks_->note_progress();
  wish_ = {};
  gather_inputs();
}

void Engine::open_record() {
  const Record* last = history_.latest(actor_);
  const bool saves = last == nullptr || last->depth + 1 >= checkpoints_.interval();
  const std::uint32_t depth = saves ? 0 : last->depth + 1;
  const Snapshot snapshot = saves ? store_->save(actor_) : Snapshot{};
  if (saves) forget_tail(actor_);
  toll_.saved_states += saves ? 1 : 0;
  checkpoints_.count_call();
  record_ = history_.open(actor_, tag_);
  record_->depth = depth;
  record_->snapshot = snapshot;
  record_->progress = progress_[actor_];
  record_->wish = wish_;
  effects_ = &record_->effects;
}

void Engine::gather_inputs() {
  for (const auto* top = queue_.top();
       top != nullptr && top->tag() <= tag_ && top->actor() == actor_; top = queue_.top()) {
    inputs_.push_back(queue_.take_top());
  }
  if (inputs_.size() > 1) {
    std::ranges::sort(inputs_, [](const Event* a, const Event* b) { return a->precedes(*b); });
  }
  void_conditional_promise();
}

void Engine::void_conditional_promise() {
  const auto from_another = [&](const Event* event) {
    return event->sender != directory_.actors()[actor_];
  };
  const Promises* promises = progress_[actor_].promises.get();
  if (promises != nullptr && promises->conditional != Ticks{0} &&
      std::ranges::any_of(inputs_, from_another)) {
    own_promises().conditional = Ticks{0};
  }
}

const Event* Engine::next_event() {
  while (delivered_ < inputs_.size() && !halted()) {
    Event& event = *inputs_[delivered_++];
    // An earlier one's handler may have cancelled it.
    if (event.state != (coasts() ? Event::State::delivered : Event::State::waiting)) continue;
    event.state = Event::State::delivered;
    ++effects_->tally.delivered;
    std::uint64_t& position = progress_[actor_].position;
    if (directory_.start().digest) {
      effects_->tally.digest += hasher_(directory_.actors()[actor_], position, event);
    }
    if (directory_.start().trace) trace(event);
    ++position;
    if (!built_ins_.empty() && event.sender != directory_.actors()[actor_])
      ++progress_[actor_].received;
    return &event;
  }
  return nullptr;
}

void Engine::trace(const Event& event) {
  constexpr std::size_t kShown = 64;
  effects_->deliveries.push_back({tag_, directory_.actors()[actor_], progress_[actor_].position,
                                  event.tag, event.sender, directory_.start().inputs[event.input],
                                  hash_payload(event.payload()),
                                  Payload{event.type, event.bytes.substr(0, kShown)}});
}

void Engine::finish() {
  if (!built_ins_.empty() && effects_->ran) set_built_ins();
  if (!suspects_.empty() && !coasts()) suspects_.condemn_before(actor_, progress_[actor_].sequence);
  if (coasts()) {
    finish_replay();
  } else if (record_ != nullptr) {
    record_->first_input = record_->held.size();
    record_->held.insert(record_->held.end(), inputs_.begin(), inputs_.end());
    history_.weigh(std::exchange(record_, nullptr));
  } else {
    for (Event* event : inputs_) queue_.release(event);
    output_.commit(tag_, actor_, final_effects_);
  }
  inputs_.clear();
  delivered_ = 0;
  effects_ = nullptr;
}

void Engine::on_commit(std::function<void()> action, std::size_t bytes) {
  if (halted()) return;
  has_had_actions_ = true;
  constexpr std::size_t kCaptured = 128;  // A guess.
  effects_->bytes += sizeof(Action) + kCaptured + bytes;
  effects_->actions.push_back({tag_, directory_.actors()[actor_], std::move(action)});
}

void Engine::wish(Wish wish) {
  check(progress_.size() == 1 && wish.wake > tag_ &&
            ((wish.listening && wish.listens_until == kNever) || wish.wake != kNever),
        "a lone actor wishes for a later call");
  if (!halted()) wish_ = wish;
}

void Engine::resign() {
  check(progress_.size() == 1, "only a lone actor resigns");
  if (halted()) return;
  progress_[actor_].halted = true;
  wish_ = {};
  effects_->resigned = true;
}

void Engine::fail(std::string message) {
  if (halted()) return;
  progress_[actor_].halted = true;
  wish_ = {};
  effects_->fault =
      std::make_unique<Fault>(Fault{tag_, directory_.actors()[actor_], std::move(message)});
}

}  // namespace tactus::protocols
