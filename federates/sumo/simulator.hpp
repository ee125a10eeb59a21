// libsumo: loads a configuration, takes steps, and closes the output files.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <streambuf>
#include <string>

namespace tactus::sumo {

// What SUMO cannot load or do.
struct Mistake : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// SUMO's options by their long names, with no dashes in front.
using Options = std::map<std::string, std::string>;

// The library's state is global, so a process has at most one of these. Times are SUMO's own, in
// milliseconds. Everything throws Mistake.
class Simulator {
 public:
  // `seed` is used unless the configuration or the options have one.
  Simulator(std::string configuration, Options options, int seed);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator();

  // Each name that an option has, with its long name.
  static Options known_options();
  // Those that keep a run repeatable and off the network, whatever the configuration says.
  static const Options& fixed_options();

  void step();
  void close();

  std::int64_t time() const;
  std::int64_t step_length() const;
  bool has_end() const;
  bool at_end() const;
  // Whether no vehicle or person is on its way or still to come.
  bool is_empty() const;

 private:
  // SUMO writes the cause of an error to std::cerr, and throws only "Process Error". This passes
  // all on to the log, and keeps the first errors.
  class Listener : public std::streambuf {
   public:
    Listener();
    ~Listener() override;
    std::string errors;

   private:
    int overflow(int letter) override;
    std::streambuf* log_;
    std::string line_;
    bool in_error_ = false;
  };

  [[noreturn]] void throw_errors(const std::string& summary, const std::exception& error) const;

  std::string configuration_;
  Listener listener_;
};

}  // namespace tactus::sumo
