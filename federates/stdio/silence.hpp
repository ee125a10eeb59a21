// Says why a program that waits for its next request has not answered the last.
#pragma once

#include <string>

namespace tactus::stdio {

// What the program has written since its last answer. Each is empty if there is none.
struct Traces {
  std::string unended;      // What follows its last newline.
  std::string logged;       // Its last line with a '{' in it, or else its last line.
  std::string error_line;   // The last line of its standard error, however old.
  std::string late_answer;  // One that came only once its input was closed.
};

// The last line in the log, if standard error is a file.
std::string last_error_line();

// The cause and its cure, as sentences.
std::string explain(const Traces& traces);

}  // namespace tactus::stdio
