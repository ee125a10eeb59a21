// A program's answers, read and checked whole before any part takes effect.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "tactus/value.hpp"

namespace tactus::stdio {

enum class Op { start, step, save, restore, commit, start_function, evaluate };

std::string_view name_of(Op op);

// Seconds, or text with a unit.
using WrittenTime = std::variant<double, std::string>;

struct Publication {
  std::string topic;
  Value value;
  std::optional<WrittenTime> delay;
  std::optional<std::string> to;
  std::int32_t priority = 0;
};

struct Answer {
  std::optional<std::map<std::string, std::string>> declare;  // Names and their units.
  bool rollback = false;
  std::vector<Publication> publish;
  std::vector<std::pair<std::string, Value>> set;
  std::optional<WrittenTime> lookahead;
  std::optional<WrittenTime> promise;
  std::optional<WrittenTime> promise_unless_input;
  std::map<std::string, WrittenTime> appoint;  // By receiver.
  bool replaces_next = false;
  std::optional<WrittenTime> next;
  std::vector<std::string> log;
  std::string_view on_commit;  // A part of the line, or empty.
  bool done = false;
  std::optional<std::string> error;
  std::string_view state;  // A part of the line.
  std::optional<double> value;
};

// Throws BadAnswer.
Answer read_answer(Op op, std::string_view line);
// The message for a line that is a BadAnswer, or that cannot be followed.
std::string complaint(Op op, std::string_view line, const char* cause);

}  // namespace tactus::stdio
