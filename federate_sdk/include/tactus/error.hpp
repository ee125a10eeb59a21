// The one exception that the SDK throws.
#pragma once

#include <stdexcept>
#include <string>

namespace tactus {

enum class ErrorCode {
  usage = 1,       // A call that is not allowed now, or with such arguments.
  connection = 2,  // There is no RTI at the address, or it has gone.
  refused = 3,     // The RTI does not let this process join.
  parameter = 4,   // A parameter is missing, has the wrong type or was rejected.
  type = 5,        // A value was read as a type that it does not have.
  time = 6,        // A time is malformed, negative or too large.
  run_failed = 7,  // The run has failed, here or in another federate.
};

class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace tactus
