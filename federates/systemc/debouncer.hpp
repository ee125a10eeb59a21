// An ordinary SystemC model, which knows nothing of Tactus: it counts the presses of a button whose
// contact bounces.
#pragma once

#include <systemc>

struct Debouncer : sc_core::sc_module {
  sc_core::sc_clock clock{"clock", sc_core::sc_time(1, sc_core::SC_MS)};
  sc_core::sc_signal<bool> contact{"contact"};
  sc_core::sc_signal<bool> pressed{"pressed"};
  sc_core::sc_signal<sc_dt::sc_uint<8>> presses{"presses"};
  int patience = 5;  // For how many cycles the contact must hold.

  SC_CTOR(Debouncer) {
    SC_METHOD(sample);
    sensitive << clock.posedge_event();
    dont_initialize();
    SC_METHOD(count);
    sensitive << pressed.posedge_event();
    dont_initialize();
  }

  void record(sc_core::sc_trace_file* file) const {
    sc_trace(file, clock, "clock");
    sc_trace(file, contact, "contact");
    sc_trace(file, pressed, "pressed");
    sc_trace(file, presses, "presses");
  }

 private:
  void sample() {
    held_ = contact.read() == pressed.read() ? 0 : held_ + 1;
    if (held_ < patience) return;
    pressed.write(contact.read());
    held_ = 0;
  }

  void count() { presses.write(presses.read() + 1); }

  int held_ = 0;
};
