#include "federate_sdk/hla/address.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include <vector>

#include "federate_sdk/src/environment.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::hla {
namespace {

using detail::environment;
using protocols::hla::Violation;

// HOST:PORT from rti://HOST:PORT, HOST:PORT, or Pitch's lines crcAddress, crcHost and crcPort.
std::string foreign_address(const std::string& settings) {
  std::string host;
  std::string port;
  for (const absl::string_view line : absl::StrSplit(settings, absl::ByAnyChar("\r\n;"))) {
    const std::vector<std::string> parts = absl::StrSplit(line, absl::MaxSplits('=', 1));
    const std::string key(absl::StripAsciiWhitespace(parts.front()));
    const std::string value(absl::StripAsciiWhitespace(parts.back()));
    if (key == "crcPort") {
      port = ":" + value;
    } else if (key == "crcAddress" || key == "crcHost" || (parts.size() == 1 && !key.empty())) {
      host = value.starts_with("rti://") ? value.substr(6) : value;
    }
  }
  host = host.substr(0, host.find('/'));
  const bool has_port = host.find(':') != std::string::npos && !host.ends_with(']');
  if (host.empty() || (!has_port && port.empty())) return "";
  return has_port ? host : host + port;
}

}  // namespace

std::string address_of_rti(const std::string& settings) {
  std::string given(absl::StripAsciiWhitespace(settings));
  if (given.starts_with("tcp://") || given.starts_with("ipc://")) return given;
  if (std::string address = environment("TACTUS_RTI"); !address.empty()) return address;
  if (given.find("://") != std::string::npos && !given.starts_with("rti://")) {
    throw Violation("InvalidLocalSettingsDesignator",
                    '"' + given + "\" is no address of an RTI. Write tcp://HOST:PORT");
  }
  if (const std::string address = foreign_address(given); !address.empty())
    return "tcp://" + address;
  throw Violation(
      "ConnectionFailed",
      "neither the settings nor TACTUS_RTI give the RTI's host and port. Start one with "
      "`tactus rti --listen tcp://HOST:PORT`, and set TACTUS_RTI to that address");
}

}  // namespace tactus::hla
