// The values of the management object model, to and from the data that the MIM's datatypes encode.
#pragma once

#include <bit>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/hla/clock.hpp"
#include "protocols/hla/fom/datum.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla::mom {

// Attributes or parameters, by name.
using Named = std::vector<std::pair<const char*, Datum>>;

inline Datum integer(std::uint64_t value) {
  return {.kind = Datum::Kind::integer, .integer = value};
}
// An HLAcount or an HLAmsec, which starts again at 0 where it would overflow.
inline Datum counted(std::uint64_t value) { return integer(value & 0x7fff'ffff); }
inline Datum truth(bool value) { return integer(value ? 1 : 0); }
inline Datum text(std::string value) {
  return {.kind = Datum::Kind::text, .text = std::move(value)};
}

inline Datum handle(Handle value) {
  Datum bytes;
  for (int shift = 56; shift >= 0; shift -= 8) bytes.text += static_cast<char>(value >> shift);
  return bytes;
}

// Ticks are the bits of either type of time. One that is undefined has no bytes.
inline Datum time(Ticks value) { return value == kNoTime ? Datum{} : handle(count(value)); }

template <class Range, class Convert>
Datum list(const Range& range, const Convert& convert) {
  Datum all{.kind = Datum::Kind::list};
  for (const auto& each : range) all.items.push_back(convert(each));
  return all;
}

inline Datum record(const Named& fields) {
  Datum all = list(fields, [](const auto& each) { return each.second; });
  all.kind = Datum::Kind::record;
  for (const auto& [name, value] : fields) all.names.emplace_back(name);
  return all;
}

[[noreturn]] inline void refuse_unknown(const std::string& interaction) {
  throw Violation("RTIinternalError", "this RTI does not offer " + interaction);
}

// A parameter is missing or malformed.
struct BadParameter : Violation {
  BadParameter(const char* name, const std::string& cause)
      : Violation("InvalidParameter", std::string(name) + " " + cause) {}
};

// Reads those of one interaction. Throws BadParameter.
class Parameters {
 public:
  Parameters(const Fom& fom, TimeType time_type, const Act& interaction)
      : fom_(fom), time_type_(time_type), interaction_(interaction) {}

  bool has(const char* name) const { return find(name).handle != 0; }
  std::string text(const char* name) const { return read(name).text; }
  bool truth(const char* name) const { return integer(name, 0, 1) == 1; }
  Handle handle(const char* name) const { return word_of(name, read(name)); }

  std::uint64_t integer(const char* name, int least, int most = 0x7fff'ffff) const {
    const auto value = read(name).integer;
    if (value >= least && value <= most) return static_cast<std::uint64_t>(value);
    throw BadParameter(name,
                       "must be from " + std::to_string(least) + " to " + std::to_string(most));
  }

  std::vector<Handle> handles(const char* name) const {
    std::vector<Handle> all;
    for (const Datum& each : read(name).items) all.push_back(word_of(name, each));
    return all;
  }

  Ticks time(const char* name) const {
    const std::uint64_t bits = handle(name);
    return time_type_.is_float ? TimeType::of(std::bit_cast<double>(bits))
                               : TimeType::of(static_cast<std::int64_t>(bits));
  }

 private:
  Values::Entry find(const char* name) const {
    for (const auto entry : interaction_.values) {
      if (fom_.interactions.field(entry.handle).name == name) return entry;
    }
    return {};
  }

  Datum read(const char* name) const {
    const auto [parameter, bytes] = find(name);
    if (parameter == 0) throw BadParameter(name, "is missing");
    try {
      return decode(fom_, fom_.interactions.field(parameter).datatype, bytes);
    } catch (const Violation& violation) {
      throw BadParameter(name, std::string("is malformed: ") + violation.what());
    }
  }

  static std::uint64_t word_of(const char* name, const Datum& datum) {
    const std::string& bytes = datum.text;
    if (bytes.size() != 8)
      throw BadParameter(name, "needs 8 bytes, and has " + std::to_string(bytes.size()));
    std::uint64_t word = 0;
    for (const char byte : bytes) word = word << 8 | static_cast<unsigned char>(byte);
    return word;
  }

  const Fom& fom_;
  TimeType time_type_;
  const Act& interaction_;
};

}  // namespace tactus::protocols::hla::mom
