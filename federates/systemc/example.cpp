// Lets another federate press the button of a SystemC model.
//
// `tactus-systemc --alone END TIME...` runs the same model with no federation until END, and flips
// the contact at each TIME, in nanoseconds. It writes the trace alone.vcd.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <tactus/systemc.hpp>

#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "debouncer.hpp"

namespace {

using Trace = std::unique_ptr<sc_core::sc_trace_file, void (*)(sc_core::sc_trace_file*)>;

Trace open_trace(const std::string& name, const Debouncer& debouncer) {
  Trace trace(nullptr, sc_core::sc_close_vcd_trace_file);
  if (name.empty()) return trace;
  trace.reset(sc_core::sc_create_vcd_trace_file(name.c_str()));
  debouncer.record(trace.get());
  return trace;
}

void run_federated() {
  auto federate = tactus::Federate::join();
  tactus::SystemC simulator(federate);
  Debouncer debouncer("debouncer");
  const Trace trace = open_trace(federate.param<std::string>("trace", ""), debouncer);

  simulator.input("contact", debouncer.contact);
  simulator.on<int>("patience", [&](int cycles) { debouncer.patience = cycles; });
  simulator.output("presses", debouncer.presses);

  simulator.run();  // In place of sc_start().
}

void run_alone(const std::vector<std::string>& words) {
  const auto time = [&](std::size_t word) {
    return sc_core::sc_time(std::stod(words[word]), sc_core::SC_NS);
  };
  Debouncer debouncer("debouncer");
  const Trace trace = open_trace("alone", debouncer);
  sc_core::sc_spawn([&] {
    for (std::size_t word = 2; word < words.size(); ++word) {
      if (time(word) > sc_core::sc_time_stamp()) wait(time(word) - sc_core::sc_time_stamp());
      debouncer.contact.write(word % 2 == 0);
    }
  });
  sc_core::sc_start(time(1));
}

}  // namespace

// SystemC's own main prints an exception, and exits with status 1.
int sc_main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) {
    run_federated();
  } else if (words.size() >= 2 && words[0] == "--alone") {
    run_alone(words);
  } else {
    std::cerr << "usage: tactus-systemc [--alone END TIME...]\n";
    return 2;
  }
  return 0;
}
