// What every process of a federation has, in either style: its place, parameters and clock.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "tactus/error.hpp"
#include "tactus/time.hpp"
#include "tactus/value.hpp"
#include "tactus/version.h"

namespace tactus {

// Where to join, and as whom. What is left out comes from the environment.
struct JoinOptions {
  std::string rti;                // TACTUS_RTI: "tcp://HOST:PORT".
  std::string federate;           // TACTUS_FEDERATE: "tank", or "tank[3]" for one of several.
  std::optional<double> timeout;  // TACTUS_JOIN_TIMEOUT, or 10: seconds to wait for the RTI.
  // Called about every 100 ms of a wait, and when a signal interrupts one. If it throws, the
  // process leaves the run, which fails, and the exception passes on.
  std::function<void()> while_waiting{};
};

// One thread at a time may use a member and the handles that it gives out, which must not outlive
// it.
class Member {
 public:
  // The federate's name in the file, with no index.
  const std::string& name() const;
  // Which of the federate's `count` processes this is.
  std::uint32_t index() const;
  std::uint32_t count() const;
  std::uint64_t seed() const;
  // The file's, in seconds, whatever has been promised since.
  double lookahead() const;
  // The date of time 0 as in RFC 3339, if `start` in the file is a date; otherwise empty.
  const std::string& start_date() const;

  // A parameter from the file's `params`. Read each before time starts: one that nobody has read
  // by then is taken for a misspelling. One that is missing or of another type ends the run with
  // its file and line, and throws.
  template <class T>
  T param(std::string_view name) {
    const Value* value = find(Table::params, name);
    if (value == nullptr) reject_param(name, "is missing");
    return converted<T>(Table::params, name, *value);
  }
  template <class T>
  T param(std::string_view name, T fallback) {
    const Value* value = find(Table::params, name);
    return value == nullptr ? std::move(fallback) : converted<T>(Table::params, name, *value);
  }
  // All of them, sorted by name. They then count as read.
  std::vector<std::pair<std::string, Value>> params();
  // Ends the run for a parameter that the model cannot use, and throws. `cause` follows the
  // parameter's name in a sentence: "must be at least 1".
  [[noreturn]] void reject_param(std::string_view name, const std::string& cause);

  // Before time starts, ends the run for any other mistake of the user's, and throws as
  // `reject_param` does.
  [[noreturn]] void refuse(const std::string& cause);

  // For adapters, which the file alone drives: its `file`, `step` and `until`, and the sorted names
  // of this federate that its inputs and expressions read.
  const std::string& file() const;
  std::optional<Time> step() const;
  std::optional<Time> until() const;
  std::vector<std::string> wanted() const;
  // The adapter's own settings, from `options`. They are read as parameters are. Only a kind with
  // no program has `file` and `options`.
  template <class T>
  T option(std::string_view name, T fallback) {
    const Value* value = find(Table::options, name);
    return value == nullptr ? std::move(fallback) : converted<T>(Table::options, name, *value);
  }
  [[noreturn]] void reject_option(std::string_view name, const std::string& cause);

  // These three throw Error for a time that is malformed, negative or too large.
  std::int64_t to_ticks(Time time) const;
  // Reads seconds, or a number with a unit: "0.1", "100 ms", "2h".
  Time parse_time(std::string_view text) const;
  // Seconds as an exact decimal, with no unit: "0.25", "3".
  std::string format_time(Time time) const;

 private:
  friend class Federate;
  friend class Function;
  friend class Model;
  enum class Table { params, options };

  explicit Member(const JoinOptions& options);
  Member(Member&&) noexcept;
  ~Member();

  detail::Session& session() const { return *session_; }

  const Value* find(Table table, std::string_view name);

  template <class T>
  T converted(Table table, std::string_view name, const Value& value) {
    try {
      if constexpr (std::is_same_v<T, Time>) {
        return value.type() == Type::text ? parse_time(value.data())
                                          : Time::from_ticks(to_ticks(value.as<double>()));
      } else {
        return value.as<T>();
      }
    } catch (const Error& error) {
      const std::string cause = std::string("is wrong: ") + error.what();
      if (table == Table::options) reject_option(name, cause);
      reject_param(name, cause);
    }
  }

  std::unique_ptr<detail::Session> session_;
};

}  // namespace tactus
