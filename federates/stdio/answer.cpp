#include "answer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "json.hpp"

namespace tactus::stdio {
namespace {

using Keys = std::vector<std::string_view>;

const Keys& keys_of(Op op) {
  static const std::array<Keys, 7> keys{{
      {"declare", "rollback", "publish", "set", "next", "done", "error", "lookahead", "promise",
       "promise_unless_input", "appoint", "log", "on_commit"},
      {"publish", "set", "next", "done", "error", "lookahead", "promise", "promise_unless_input",
       "appoint", "log", "on_commit"},
      {"state", "error"},
      {"error"},
      {"error"},
      {"error"},
      {"value", "error"},
  }};
  return keys.at(static_cast<std::size_t>(op));
}

bool has(const Keys& keys, std::string_view key) {
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

[[noreturn]] void unknown_key(std::string_view key, std::string_view place, const Keys& valid) {
  std::string cause = "unknown key \"" + excerpt(key) + "\"";
  cause.append(place).append("; the valid keys are ");
  for (const std::string_view name : valid) {
    cause.append(name).append(name == valid.back() ? "" : ", ");
  }
  throw BadAnswer(cause);
}

[[noreturn]] void wrong(JsonReader& reader, std::string_view subject, std::string_view wanted) {
  const std::string found = excerpt(reader.skip());
  throw BadAnswer(std::string(subject).append(" must be ").append(wanted).append(", not ") + found);
}

void require(JsonReader& reader, JsonKind kind, std::string_view subject, std::string_view wanted) {
  if (reader.peek() != kind) wrong(reader, subject, wanted);
}

bool take_null(JsonReader& reader) {
  if (reader.peek() != JsonKind::null) return false;
  reader.skip();
  return true;
}

bool read_truth(JsonReader& reader, std::string_view subject) {
  require(reader, JsonKind::boolean, subject, "true or false");
  return reader.boolean();
}

std::string read_text(JsonReader& reader, std::string_view subject) {
  require(reader, JsonKind::string, subject, "a string");
  return repaired(reader.string());
}

WrittenTime read_time(JsonReader& reader, std::string_view subject) {
  if (reader.peek() == JsonKind::string) return read_text(reader, subject);
  require(reader, JsonKind::number, subject, "seconds, or a string such as \"100 ms\"");
  return reader.number().value();
}

// Some languages have only doubles, so 2.0 will do.
std::int32_t read_priority(JsonReader& reader) {
  using Limits = std::numeric_limits<std::int32_t>;
  JsonReader start = reader;
  if (reader.peek() == JsonKind::number) {
    const double priority = reader.number().value();
    if (priority >= Limits::min() && priority <= Limits::max() &&
        priority == std::trunc(priority)) {
      return static_cast<std::int32_t>(priority);
    }
  }
  wrong(start, "\"priority\"", "a whole number of 32 bits");
}

Publication read_publication(JsonReader& reader) {
  static const Keys keys{"topic", "value", "delay", "to", "priority"};
  require(reader, JsonKind::object, "a publication", "an object");
  Publication publication;
  reader.object([&](const std::string& key) {
    if (!has(keys, key)) unknown_key(key, " in a publication", keys);
    if (key == "value") {
      publication.value = read_value(reader);
    } else if (take_null(reader)) {
      return;
    } else if (key == "topic") {
      publication.topic = read_text(reader, "\"topic\"");
    } else if (key == "delay") {
      publication.delay = read_time(reader, "\"delay\"");
    } else if (key == "to") {
      publication.to = read_text(reader, "\"to\"");
    } else {
      publication.priority = read_priority(reader);
    }
  });
  if (publication.topic.empty()) throw BadAnswer("a publication has no \"topic\"");
  return publication;
}

std::vector<Publication> read_publications(JsonReader& reader) {
  require(reader, JsonKind::array, "\"publish\"", "an array of publications");
  std::vector<Publication> publications;
  reader.array([&] { publications.push_back(read_publication(reader)); });
  return publications;
}

std::vector<std::pair<std::string, Value>> read_settings(JsonReader& reader) {
  require(reader, JsonKind::object, "\"set\"", "an object of names and values");
  std::vector<std::pair<std::string, Value>> settings;
  reader.object(
      [&](const std::string& name) { settings.emplace_back(repaired(name), read_value(reader)); });
  return settings;
}

std::map<std::string, std::string> read_declarations(JsonReader& reader) {
  require(reader, JsonKind::object, "\"declare\"", "an object of names and units");
  std::map<std::string, std::string> units;
  reader.object([&](const std::string& name) {
    units[repaired(name)] = take_null(reader) ? "" : read_text(reader, "a unit");
  });
  return units;
}

std::map<std::string, WrittenTime> read_appointments(JsonReader& reader) {
  require(reader, JsonKind::object, "\"appoint\"", "an object of receivers and times");
  std::map<std::string, WrittenTime> times;
  reader.object([&](const std::string& receiver) {
    if (!take_null(reader)) times[repaired(receiver)] = read_time(reader, "an appointment");
  });
  return times;
}

std::vector<std::string> read_log(JsonReader& reader) {
  if (reader.peek() == JsonKind::string) return {read_text(reader, "\"log\"")};
  require(reader, JsonKind::array, "\"log\"", "a string or an array of strings");
  std::vector<std::string> lines;
  reader.array([&] { lines.push_back(read_text(reader, "a line of \"log\"")); });
  return lines;
}

void read_member(JsonReader& reader, std::string_view key, Answer& answer) {
  if (key == "state") {
    answer.state = reader.skip();
  } else if (key == "next") {
    answer.replaces_next = true;
    answer.next.reset();
    if (!take_null(reader)) answer.next = read_time(reader, "\"next\"");
    // Event lists commonly give infinity as the time of no event.
    const double* seconds = answer.next ? std::get_if<double>(&*answer.next) : nullptr;
    if (seconds != nullptr && *seconds == HUGE_VAL) answer.next.reset();
  } else if (take_null(reader)) {
    return;
  } else if (key == "publish") {
    answer.publish = read_publications(reader);
  } else if (key == "set") {
    answer.set = read_settings(reader);
  } else if (key == "lookahead") {
    answer.lookahead = read_time(reader, "\"lookahead\"");
  } else if (key == "promise") {
    answer.promise = read_time(reader, "\"promise\"");
  } else if (key == "promise_unless_input") {
    answer.promise_unless_input = read_time(reader, "\"promise_unless_input\"");
  } else if (key == "appoint") {
    answer.appoint = read_appointments(reader);
  } else if (key == "log") {
    answer.log = read_log(reader);
  } else if (key == "on_commit") {
    answer.on_commit = reader.skip();
  } else if (key == "value") {
    if (reader.peek() != JsonKind::number)
      require(reader, JsonKind::boolean, "\"value\"", "a number, true, false or null");
    answer.value =
        reader.peek() == JsonKind::number ? reader.number().value() : double(reader.boolean());
  } else if (key == "done") {
    answer.done = read_truth(reader, "\"done\"");
  } else if (key == "error") {
    answer.error = read_text(reader, "\"error\"");
  } else if (key == "declare") {
    answer.declare = read_declarations(reader);
  } else {
    answer.rollback = read_truth(reader, "\"rollback\"");
  }
}

}  // namespace

std::string_view name_of(Op op) {
  constexpr std::array<std::string_view, 7> kNames{"start",  "step",  "save",    "restore",
                                                   "commit", "start", "evaluate"};
  return kNames.at(static_cast<std::size_t>(op));
}

std::string complaint(Op op, std::string_view line, const char* cause) {
  const bool cut_short = std::string_view(cause).find("before the end") != std::string_view::npos;
  return "the answer to \"" + std::string(name_of(op)) + "\" is wrong: " + cause +
         (cut_short ? ". An answer must be all on one line" : "") +
         ". The line was: " + excerpt(line);
}

Answer read_answer(Op op, std::string_view line) {
  JsonReader reader(line);
  Answer answer;
  bool has_value = false;
  reader.object([&](const std::string& key) {
    has_value = has_value || key == "value";
    if (!has(keys_of(op), key)) unknown_key(key, "", keys_of(op));
    read_member(reader, key, answer);
  });
  reader.finish();
  if (op == Op::save && answer.state.empty() && !answer.error) {
    throw BadAnswer("it has no \"state\"");
  }
  if (op == Op::evaluate && !has_value && !answer.error) throw BadAnswer("it has no \"value\"");
  return answer;
}

}  // namespace tactus::stdio
