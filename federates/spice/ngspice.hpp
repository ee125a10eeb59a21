// libngspice: loads a circuit, and runs one transient analysis that halts wherever it is told to.
#pragma once

#include <csetjmp>
#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cards.hpp"

namespace tactus::spice {

// In seconds.
struct Analysis {
  double step = 0;  // The default for rise times and the like.
  double longest_step = 0;
  double stop = 0;
  bool uic = false;
  std::vector<std::string> device_values;  // Wanted besides nodes and branches: "@r1[i]".
};

// The library's state is global, so a process has at most one of these.
class Ngspice {
 public:
  // Gives the next time at which to halt, or none to end the analysis.
  using Halt = std::function<std::optional<double>()>;

  // `file` is the netlist, for messages. These throw Mistake.
  Ngspice(std::string file, int seed);
  Ngspice(const Ngspice&) = delete;
  Ngspice& operator=(const Ngspice&) = delete;

  void load(const std::vector<Card>& cards);
  // The DC value of an independent source.
  double dc_value(const std::string& source);
  // Calls `halt` at time 0 and at each time that it gives, and passes on what it throws.
  void run(const Analysis& analysis, Halt halt);

  // Sets an external source, from now on.
  void set_source(const std::string& source, double value);
  // During a halt: "out", "v1#branch" and so on, and their values in the same order.
  const std::vector<std::string>& names() const { return names_; }
  const std::vector<double>& values() const { return values_; }

 private:
  struct Callbacks;

  void command(std::string text);
  void hear(const std::string& line);
  [[noreturn]] void throw_complaints(const std::string& summary) const;
  bool reached(double time) const;
  bool accept_point();
  double limit_step(double time, double proposed);

  std::string file_;
  std::vector<Card> cards_;
  std::deque<std::string> complaints_;
  bool has_error_ = false;

  Analysis analysis_;
  Halt halt_;
  std::map<std::string, double, std::less<>> sources_;
  std::vector<std::string> names_;
  std::vector<double> values_;
  double time_ = 0;
  double target_ = 0;
  bool started_ = false;
  bool jumped_ = false;  // A source has changed since the last step.
  std::exception_ptr thrown_;
  std::jmp_buf way_out_{};
};

}  // namespace tactus::spice
