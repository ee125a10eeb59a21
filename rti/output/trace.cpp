#include "rti/output/trace.hpp"

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <tuple>

#include "protocols/check.hpp"
#include "rti/output/payload_text.hpp"

namespace tactus::rti {
namespace {

using protocols::Delivery;

bool later(const Delivery& a, const Delivery& b) {
  return std::tie(a.call, a.receiver, a.position) > std::tie(b.call, b.receiver, b.position);
}

}  // namespace

Trace::Trace(const std::filesystem::path& file, protocols::Resolution resolution)
    : path_(file), file_(file), resolution_(resolution) {}

void Trace::add(std::vector<Delivery> deliveries) {
  for (Delivery& delivery : deliveries) {
    pending_.push_back(std::move(delivery));
    std::ranges::push_heap(pending_, later);
  }
}

void Trace::write_through(protocols::Ticks time, const std::vector<protocols::Kind>& kinds) {
  const auto name = [&](protocols::Id id) {
    protocols::check(id.kind < kinds.size(), "a delivery names known kinds");
    return name_of(kinds[id.kind], id.number);
  };
  for (; !pending_.empty() && pending_.front().call.time <= time; pending_.pop_back()) {
    std::ranges::pop_heap(pending_, later);
    const Delivery& event = pending_.back();
    file_ << fmt::format(R"(at {}, {} gets its event {}: "{}" from {}, due at {}, microstep {}: )"
                         "{} (hash {:016x})\n",
                         resolution_.text(event.call.time), name(event.receiver),
                         event.position + 1, absl::Utf8SafeCEscape(event.input), name(event.sender),
                         resolution_.text(event.tag.time), event.tag.microstep,
                         text_of(event.payload_start), event.payload_hash);
  }
  if (!file_.flush()) {
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", path_.string(), std::strerror(errno)));
  }
}

std::optional<std::pair<std::string, std::string>> first_difference(
    const std::filesystem::path& a, const std::filesystem::path& b) {
  std::ifstream first(a);
  std::ifstream second(b);
  while (first || second) {
    std::pair<std::string, std::string> lines;
    std::getline(first, lines.first);
    std::getline(second, lines.second);
    if (lines.first != lines.second) return lines;
  }
  return std::nullopt;
}

}  // namespace tactus::rti
