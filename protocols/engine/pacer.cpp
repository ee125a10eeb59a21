#include "protocols/engine/pacer.hpp"

namespace tactus::protocols {
namespace {

constexpr Seconds kBetweenLooks = 20e-6;
constexpr int kLongestStride = 32;

// A running mean that one sample, drawn out by the scheduler, cannot carry away.
Seconds blend(Seconds usual, Seconds sample) {
  return usual == 0 ? sample : usual + (std::min(sample, 8 * usual) - usual) / 8;
}

}  // namespace

const Pacer::Periods Pacer::kThroughSharedMemory{
    .optimistic_report = 100e-6, .listen = 20e-6, .long_call = 10e-6, .shortest_pause = 20e-6};

Seconds Pacer::delay(const Engine& engine) {
  const std::int64_t potential = engine.error_potential();
  if (engine.permit().restraint == Restraint::elastic) return engine.permit().scale * potential;
  most_error_potential_ = std::max(most_error_potential_, potential);
  return (usual_call_ > 0 ? usual_call_ : periods_.long_call) * potential / most_error_potential_;
}

Pacer::Step Pacer::look(const Engine& engine, Seconds now) {
  stride_ = now - looked_at_ < kBetweenLooks ? std::min(2 * stride_, kLongestStride) : 1;
  count_work(now);
  if (engine.owes_details()) return Step::report;
  if (engine.permit().limit == kStartUp) {
    if (overdue(now)) return Step::report;
    return now - listened_at_ >= periods_.conservative_listen ? Step::listen : Step::call;
  }
  if (now - reported_at_ >= periods_.optimistic_report ||
      (last_call_ >= periods_.long_call && engine.has_unsent_mail())) {
    return Step::report;
  }
  return now - listened_at_ >= periods_.listen ? Step::listen : Step::call;
}

Pacer::Step Pacer::stop(Step step, Seconds now) {
  count_work(now);
  if (!resting_since_) resting_since_ = now;
  return step;
}

void Pacer::count_work(Seconds now) {
  if (calls_ > 0) {
    busy_ += now - looked_at_;
    last_call_ = (now - looked_at_) / calls_;
    usual_call_ = blend(usual_call_, last_call_);
  }
  calls_ = 0;
  looked_at_ = now;
}

void Pacer::note_save(Engine& engine, Seconds length) {
  usual_save_ = blend(usual_save_, length);
  engine.note_costs(usual_save_, std::max(usual_call_ - usual_save_, usual_call_ / 2));
}

void Pacer::resume(Step step, Seconds now) {
  if (step == Step::pause) paused_ += now - looked_at_;
  if (std::exchange(reporting_, false)) reported_at_ = now;
  looked_at_ = now;
  if (step != Step::tell) listened_at_ = now;
}

Request Pacer::request(Engine& engine, Stance stance) {
  Request request = engine.request(stance);
  request.effort.busy = busy_;
  request.effort.paused = paused_;
  reporting_ = true;
  return request;
}

}  // namespace tactus::protocols
