// Small SystemC programs, one for each `mode`, that publish what the kernel does and when.
#include <tactus/systemc.hpp>

#include <iostream>

using namespace sc_core;

namespace {

struct Probe : sc_module {
  sc_signal<sc_dt::sc_uint<4>> in{"in"}, copy{"copy"};
  sc_signal<bool> differ{"differ"};  // True for one delta cycle after each change of `in`.
  sc_event poked;
  tactus::Output<std::string> notes;
  std::string mode;
  std::vector<double> timers;

  SC_HAS_PROCESS(Probe);
  Probe(const sc_module_name& name, tactus::Federate& federate)
      : sc_module(name),
        notes(federate.output<std::string>("note")),
        mode(federate.param<std::string>("mode")),
        timers(federate.param<std::vector<double>>("timers", {})) {
    SC_METHOD(follow);
    sensitive << in << copy;
    SC_THREAD(await_pokes);
    SC_THREAD(await_timers);
    SC_THREAD(act);
  }

  void note(const std::string& what) const {
    notes.publish(what + " at " + std::to_string(sc_time_stamp().value()));
  }

  void follow() {
    copy.write(in.read());
    differ.write(in.read() != copy.read());
  }

  void await_pokes() {
    while (true) {
      wait(poked);
      note("woken");
    }
  }

  void await_timers() {
    for (const double time : timers) {
      wait(sc_time::from_value(time) - sc_time_stamp());
      note("timer");
    }
  }

  void act() {
    if (mode == "cancel") {
      poked.notify(5, SC_SEC);
      poked.cancel();
    }
    if (mode != "stop" && mode != "error" && mode != "pause") return;
    wait(2, SC_SEC);
    if (mode == "stop") sc_stop();
    if (mode == "pause") sc_pause();
    if (mode == "error") SC_REPORT_ERROR("probe", "bus fault");
  }

  void end_of_simulation() override { std::cout << "ended at " << sc_time_stamp() << '\n'; }
};

}  // namespace

int sc_main(int, char**) {
  auto federate = tactus::Federate::join();
  tactus::SystemC simulator(federate);
  sc_set_time_resolution(1, static_cast<sc_time_unit>(federate.param<int>("unit", SC_PS)));
  Probe probe("probe", federate);
  simulator.input("in", probe.in);
  simulator.output("copy", probe.copy);
  simulator.output("differ", probe.differ);
  simulator.on<int>("poke", [&](int value, const tactus::Id& sender) {
    probe.note(std::to_string(value) + " from " + sender.name());
    probe.poked.notify();
  });
  if (probe.mode == "ahead") sc_start(1, SC_SEC);
  if (simulator.run()) probe.note("stopped");
  return 0;
}
