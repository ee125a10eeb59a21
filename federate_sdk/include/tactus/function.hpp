// A function of the user's own, for what a stop condition cannot say or what is costly to work out.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tactus/member.hpp"

namespace tactus {

// One worker of a [[function]] in the file.
class Function : public Member {
 public:
  // Each argument is a number, a vector, or null if it is unknown. The value is a number or a truth
  // value, or none for unknown. It must follow from the arguments and the parameters alone: the
  // calls come in any order, and some are for states that the run never has.
  using Evaluate = std::function<std::optional<double>(const std::vector<Value>& arguments)>;

  // Returns once the RTI has accepted this process.
  static Function join(const JoinOptions& options = {});

  // Returns when the run is over. If it has failed, throws Error. An exception that leaves
  // `evaluate` fails the run if the arguments are those of an instant that the run reaches.
  void serve(const Evaluate& evaluate);

 private:
  explicit Function(const JoinOptions& options) : Member(options) {}
};

}  // namespace tactus
