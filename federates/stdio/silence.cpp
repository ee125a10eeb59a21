#include "silence.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "formats/descriptor.hpp"
#include "json.hpp"

namespace tactus::stdio {
namespace {

// A program may well log the requests that it gets.
bool holds_an_answer(const std::string& line) {
  const std::size_t start = line.find('{');
  return start != std::string::npos && line.find('}', start) != std::string::npos &&
         line.find("\"op\"") == std::string::npos && line.find("'op'") == std::string::npos;
}

bool starts_as_an_answer(const std::string& line) {
  const std::size_t start = line.find_first_not_of(" \t\r");
  return start != std::string::npos && line[start] == '{';
}

std::string shown(const char* cause, const std::string& line) {
  return cause + (" The line was: " + excerpt(line));
}

}  // namespace

std::string last_error_line() {
  constexpr off_t kTail = 1 << 16;
  struct stat file{};
  if (fstat(STDERR_FILENO, &file) != 0 || !S_ISREG(file.st_mode)) return {};
  const formats::Descriptor log(open("/proc/self/fd/2", O_RDONLY | O_CLOEXEC));
  std::string tail(std::min(file.st_size, kTail), '\0');
  const off_t start = file.st_size - static_cast<off_t>(tail.size());
  if (pread(log.get(), tail.data(), tail.size(), start) <= 0) return {};
  tail.erase(tail.find_last_not_of("\r\n") + 1);
  return tail.substr(tail.rfind('\n') + 1);
}

std::string explain(const Traces& traces) {
  constexpr const char* kPrompt =
      "Its answer comes after other text, such as a prompt, and so went to the log. Start the line "
      "with '{'.";
  if (!traces.late_answer.empty() && !holds_an_answer(traces.unended)) {
    return shown(
        "The answer came only when its input was closed. So it buffers its output, as may a filter "
        "after it: flush after each answer. Or else it reads all its input first: read one line at "
        "a time.",
        traces.late_answer);
  }
  if (starts_as_an_answer(traces.unended)) {
    return shown("Its answer has no newline at the end. Write one, and then flush.",
                 traces.unended);
  }
  if (holds_an_answer(traces.unended)) return shown(kPrompt, traces.unended);
  if (holds_an_answer(traces.logged)) return shown(kPrompt, traces.logged);
  if (starts_as_an_answer(traces.error_line) && holds_an_answer(traces.error_line)) {
    return shown("It seems to answer on standard error. Answers go to standard output.",
                 traces.error_line);
  }
  return "Every request but \"stop\" needs an answer on standard output, if only {}, with a "
         "newline and a flush." +
         (traces.logged.empty()
              ? ""
              : shown(" A line that does not start with '{' is no answer.", traces.logged));
}

}  // namespace tactus::stdio
