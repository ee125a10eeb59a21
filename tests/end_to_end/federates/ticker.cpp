// A program that publishes the time each second. At the time `at`, or during start-up if that is
// negative, it does the deed that its mode names.
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <functional>
#include <stdexcept>

#include "modes.hpp"

namespace tactus::test {
namespace {

// The deed returns whether to go on.
void tick(Federate& federate, const std::function<bool()>& deed) {
  const double at = federate.param("at", 3.0);
  const auto act = [&] {
    std::cout << "last words of " << federate.name() << '\n';
    return deed();
  };
  reach(federate.name() + "-joined");
  if (at < 0 && !act()) return;
  const auto stride = federate.param<Time>("stride", 1);
  federate.accept_all_inputs();
  const auto output = federate.output<double>("x");
  while (federate.advance_by(stride)) {
    output.publish(federate.now());
    if (federate.now() == at && !act()) return;
  }
  std::cout << "over at " << federate.now() << '\n';
}

template <void (*kDeed)(Federate&)>
void doing(Federate& federate) {
  tick(federate, [&] {
    kDeed(federate);
    return true;
  });
}

void nothing(Federate&) {}
void compute(Federate& federate) { hold(federate.name()); }
void quit(Federate&) { std::exit(0); }
void give_up(Federate&) { std::exit(3); }
void throw_up(Federate&) { throw std::runtime_error("the matrix is singular"); }
void fail(Federate& federate) { federate.fail("the matrix is singular"); }
void resign(Federate& federate) { federate.resign(); }
void go_back(Federate& federate) { federate.advance_to(1); }
void declare_late(Federate& federate) { federate.output<double>("late"); }

void crash(Federate&) {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  std::signal(SIGSEGV, SIG_DFL);  // A sanitizer would turn it into an exit.
  std::raise(SIGSEGV);
}

void be_stubborn(Federate& federate) {
  std::signal(SIGTERM, SIG_IGN);
  compute(federate);
}

void resign_and_compute(Federate& federate) {
  federate.resign();
  compute(federate);
}

void leave_loop_and_give_up(Federate& federate) {
  std::atexit([] { std::_Exit(3); });
  tick(federate, [] { return false; });
}

void leave_loop(Federate& federate) {
  tick(federate, [] { return false; });
}

}  // namespace
}  // namespace tactus::test

int main() {
  using namespace tactus::test;
  return run_mode<tactus::Federate>({{"tick", doing<nothing>},
                                     {"compute", doing<compute>},
                                     {"stubborn", doing<be_stubborn>},
                                     {"crash", doing<crash>},
                                     {"exit_0", doing<quit>},
                                     {"exit_3", doing<give_up>},
                                     {"throw", doing<throw_up>},
                                     {"fail", doing<fail>},
                                     {"resign", doing<resign>},
                                     {"resign_and_compute", doing<resign_and_compute>},
                                     {"go_back", doing<go_back>},
                                     {"declare_late", doing<declare_late>},
                                     {"return_3", leave_loop_and_give_up},
                                     {"return", leave_loop}});
}
