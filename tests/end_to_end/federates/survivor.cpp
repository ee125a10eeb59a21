// Federates that are stopped or crash, and come back: test-survivor model|program|c.
#include <csignal>
#include <cstring>
#include <deque>

#include "modes.hpp"
#include "tactus/tactus.h"

namespace tactus::test {
namespace {

bool exists(const char* file) { return access(file, F_OK) == 0; }

// What the test sees of a call. It crashes once, at 7 s or later, if the test has asked for that.
void note_call(double now) {
  std::ofstream("calls", std::ios::app) << now << '\n';
  if (now >= 7 && unlink("crash") == 0) std::raise(SIGKILL);
}

template <class T>
std::string bytes_of(const T& state) {
  return {reinterpret_cast<const char*>(&state), sizeof state};
}

template <class T>
void copy_into(T& state, const std::string& saved) {
  saved.copy(reinterpret_cast<char*>(&state), sizeof state);
}

struct Tick {};
struct Alarm {};

// It puts off its alarm at each tick, so one that cannot be cancelled rings.
struct Child {
  Timer alarm;
  Timer never_set;
  std::int64_t ticks = 0;
  std::int64_t score = 0;

  void on(const Tick&, Context& context) {
    note_call(context.now());
    score += static_cast<std::int64_t>(context.random().below(1000));
    score += (context.cancel(alarm) ? 1000 : 0) + (context.cancel(never_set) ? 1 : 0);
    alarm = context.schedule(Alarm{}, 2.5);
    if (++ticks < 4) context.schedule(Tick{}, 1);
  }
  void on(const Alarm&, Context& context) { score -= context.cancel(alarm) ? 7 : 3; }
};

struct Wider : Child {
  std::int64_t more = 0;
};

struct Parent {
  Topic<int> hello;
  std::deque<std::uint64_t> children{};
  std::int64_t first = 0;
  std::int64_t second = 0;

  void start(Context& context) const { context.schedule(Tick{}, 1); }

  template <class Kind>
  void tick(const Tick&, Context& context) {
    note_call(context.now());
    if (++first == 1) context.publish(hello, 1);
    second += 2;
    children.push_back(context.create<Kind>(Tick{}, 1.5));
    if (children.size() > 3) {
      context.send<Kind>(children.front(), Tick{}, 1);
      children.pop_front();
    }
    start(context);
  }
};

// The test changes the program by leaving files.
template <class Kind>
void describe_family(Model& model) {
  const auto hello = model.output<int>("hello");
  Entities<Parent> parents =
      model.entities<Parent>("parent", 2, [=](std::uint64_t) { return Parent{hello}; });
  parents.on<Tick>("tick", &Parent::tick<Kind>)
      .attribute("first", &Parent::first)
      .attribute("second", &Parent::second);
  if (exists("swapped")) {
    parents.checkpoint(&Parent::children, &Parent::second, &Parent::first);
  } else if (exists("functions")) {
    parents.checkpoint(
        [](const Parent& parent) {
          if (exists("unsavable")) throw std::runtime_error("no ink");
          std::string saved = bytes_of(parent.first);
          for (const std::uint64_t child : parent.children) saved += bytes_of(child);
          return saved;
        },
        [](Parent& parent, const std::string& saved) {
          copy_into(parent.first, saved);
          parent.second = 2 * parent.first;
          for (std::size_t at = 8; at < saved.size(); at += 8) {
            copy_into(parent.children.emplace_back(), saved.substr(at));
          }
        });
  } else if (!exists("plain")) {
    parents.checkpoint(&Parent::children, &Parent::first, &Parent::second);
  }
  model.entities<Kind>("child", 0)
      .creatable()
      .template on<Tick>("tick")
      .template on<Alarm>("alarm")
      .attribute("score", &Kind::score)
      .checkpoint();
}

void family(Model& model) {
  exists("wider") ? describe_family<Wider>(model) : describe_family<Child>(model);
  model.run();
}

// Its total depends on its own state, its random stream and what its inputs remember.
void adder(Federate& federate) {
  double total = 0;
  const auto save = [&] {
    if (exists("unsavable")) throw std::runtime_error("no ink");
    return bytes_of(total);
  };
  const auto restore = [&](const std::string& saved) {
    if (exists("unreadable")) throw std::runtime_error("no glasses");
    copy_into(total, saved);
  };
  if (federate.param("rolls_back", true)) {
    federate.enable_rollback(save, restore);
  } else {
    federate.enable_checkpoints(save, restore);
  }
  const bool writes = federate.param("writes", false);
  std::ofstream file;
  if (writes) file.open("totals");
  federate.allow_late_outputs();
  const auto last = federate.input<double>("last");
  const auto sum = federate.input<double>("sum");
  const auto out = federate.output<double>("total");
  while (federate.advance_by(1)) {
    note_call(federate.now());
    if (total == 0) federate.output<int>("hello").publish(1);
    out.publish(total += last.value() + sum.value() + federate.random().uniform());
    if (writes) federate.on_commit([&file, total] { file << total << '\n'; });
  }
}

int adder_in_c() {
  static tactus_member_t* federate = tactus_join(nullptr);
  static double total = 0;
  const auto save = [](void*, std::size_t* size) -> const void* {
    if (exists("unsavable")) tactus_fail(federate, "no ink");
    *size = sizeof total;
    return exists("declines") ? nullptr : &total;
  };
  const auto restore = [](void*, const void* saved, std::size_t size) {
    if (exists("unreadable")) tactus_fail(federate, "no glasses");
    std::memcpy(&total, saved, size);
  };
  if (exists("no-checkpoints")) tactus_enable_checkpoints(federate, nullptr, nullptr, nullptr);
  if (exists("no-rollback")) {
    tactus_enable_checkpoints(federate, save, restore, nullptr);
  } else {
    tactus_enable_rollback(federate, save, restore, nullptr);
  }
  tactus_input_t* last = tactus_input(federate, "last", nullptr);
  tactus_input(federate, "sum", nullptr);
  tactus_output_t* hello = tactus_output(federate, "hello", nullptr);
  tactus_output_t* out = tactus_output(federate, "total", nullptr);
  while (tactus_advance_by(federate, tactus_seconds(1))) {
    note_call(tactus_now(federate));
    if (total == 0) tactus_publish(hello, tactus_integer(1));
    total += tactus_as_number(tactus_value(last)) + tactus_random_uniform(federate);
    tactus_publish(out, tactus_number(total));
  }
  return tactus_close(federate);
}

}  // namespace
}  // namespace tactus::test

int main(int argc, char** argv) {
  using namespace tactus::test;
  const std::string style = argc > 1 ? argv[1] : "";
  if (style == "c") return adder_in_c();
  return style == "model" ? run_mode<tactus::Model>({{"family", family}})
                          : run_mode<tactus::Federate>({{"adder", adder}});
}
