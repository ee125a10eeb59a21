#include "rti/observation/time_trace.hpp"

#include <fmt/compile.h>

#include <cerrno>
#include <cstring>

#include "rti/observation/json.hpp"

namespace tactus::rti {
namespace {

constexpr std::size_t kBetweenWrites = std::size_t{64} << 10;
// Perfetto holds a trace in the browser's memory.
constexpr std::uint64_t kLargestTrace = 500'000'000;

}  // namespace

TimeTrace::TimeTrace(const std::filesystem::path& file, const Roster& roster, Seconds now)
    : path_(file),
      file_(std::fopen(file.c_str(), "we"), std::fclose),
      resolution_(roster.federation().resolution),
      tracks_(roster.size(), {static_cast<Microseconds>(now * 1e6)}) {
  if (!file_)
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
  const auto name = [](const char* what, Rank track, const std::string& text) {
    return dump(
        {{"ph", "M"}, {"pid", 1}, {"tid", track}, {"name", what}, {"args", {{"name", text}}}});
  };
  fmt::format_to(fmt::appender(unwritten_), "[{}",
                 name("process_name", 0, roster.federation().name));
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    fmt::format_to(fmt::appender(unwritten_), ",\n{}",
                   name("thread_name", rank + 2, roster[rank].process.name));
    if (roster[rank].federate.joins_at || roster[rank].federate.function)
      tracks_[rank].doing = "absent";
  }
}

double TimeTrace::seconds_of(protocols::Tag tag) const {
  return resolution_.seconds(std::max(tag.time, protocols::Ticks{0}));
}

// No slice is empty, so that each end of a flow lies within one. Track 1 would be taken for the
// process itself.
TimeTrace::Microseconds TimeTrace::end_slice(Rank rank, Seconds now, std::string_view arguments) {
  Track& track = tracks_[rank];
  const Microseconds end = std::max(static_cast<Microseconds>(now * 1e6), track.since + 2);
  fmt::format_to(fmt::appender(unwritten_),
                 FMT_COMPILE(",\n{{\"ph\":\"X\",\"pid\":1,\"tid\":{},\"ts\":{},\"dur\":{},"
                             "\"name\":\"{}\",\"args\":{{{}}}}}"),
                 rank + 2, track.since, end - track.since, track.doing, arguments);
  return track.since = end;
}

void TimeTrace::note_request(Rank rank, const protocols::Request& request, Seconds now) {
  if (trouble_) return;
  Track& track = tracks_[rank];
  const protocols::Effort before = std::exchange(track.effort, request.effort);
  const Microseconds end = end_slice(
      rank, now,
      fmt::format(FMT_COMPILE("\"time\":{},\"calls\":{}"), seconds_of(request.latest),
                  request.effort.committed - std::min(before.committed, request.effort.committed)));
  if (request.effort.undone > before.undone) {
    fmt::format_to(fmt::appender(unwritten_),
                   FMT_COMPILE(",\n{{\"ph\":\"i\",\"s\":\"t\",\"pid\":1,\"tid\":{},\"ts\":{},"
                               "\"name\":\"rollback\",\"args\":{{\"calls\":{}}}}}"),
                   rank + 2, end - 1, request.effort.undone - before.undone);
  }
  for (const protocols::Batch& batch : request.batches) {
    if (batch.peer >= tracks_.size()) continue;  // The ledger refuses it.
    tracks_[batch.peer].flows[rank].push_back(++flows_);
    fmt::format_to(fmt::appender(unwritten_),
                   FMT_COMPILE(",\n{{\"ph\":\"s\",\"pid\":1,\"tid\":{},\"ts\":{},\"id\":{},"
                               "\"cat\":\"events\",\"name\":\"events\"}}"),
                   rank + 2, end - 1, flows_);
  }
  track.doing = request.committed.resigned                     ? "resigned"
                : request.stance == protocols::Stance::waiting ? "waiting"
                : request.stance == protocols::Stance::pausing ? "throttled"
                                                               : "computing";
  write_if_full();
}

void TimeTrace::note_grant(Rank rank, const protocols::Grant& grant, Seconds now) {
  if (trouble_) return;
  Track& track = tracks_[rank];
  const Microseconds start = end_slice(rank, now);
  track.doing = "computing";
  if (grant.permit) {
    fmt::format_to(fmt::appender(unwritten_),
                   FMT_COMPILE(",\n{{\"ph\":\"i\",\"s\":\"t\",\"pid\":1,\"tid\":{},\"ts\":{},"
                               "\"name\":\"grant\",\"args\":{{\"horizon\":{}}}}}"),
                   rank + 2, start + 1, seconds_of(grant.permit->horizon));
  }
  for (const protocols::Batch& batch : grant.batches) {
    std::deque<std::uint64_t>& flows = track.flows[batch.peer];
    if (flows.empty()) continue;
    fmt::format_to(fmt::appender(unwritten_),
                   FMT_COMPILE(",\n{{\"ph\":\"f\",\"bp\":\"e\",\"pid\":1,\"tid\":{},\"ts\":{},"
                               "\"id\":{},\"cat\":\"events\",\"name\":\"events\"}}"),
                   rank + 2, start + 1, flows.front());
    flows.pop_front();
  }
  write_if_full();
}

void TimeTrace::write_if_full() {
  if (unwritten_.size() < kBetweenWrites) return;
  written_ += std::fwrite(unwritten_.data(), 1, unwritten_.size(), file_.get());
  unwritten_.clear();
  if (std::fflush(file_.get()) != 0 || std::ferror(file_.get()) != 0) {
    trouble_ = fmt::format("cannot write {}: {}", path_.string(), std::strerror(errno));
  } else if (written_ > kLargestTrace) {
    trouble_ = fmt::format("{} ends early, at {} MB", path_.string(), kLargestTrace / 1'000'000);
  }
}

std::optional<std::string> TimeTrace::close(Seconds now) {
  for (Rank rank = 0; rank < tracks_.size() && !trouble_; ++rank) end_slice(rank, now);
  unwritten_.append(std::string_view("]\n"));
  const bool whole =
      std::fwrite(unwritten_.data(), 1, unwritten_.size(), file_.get()) == unwritten_.size();
  if ((std::fclose(file_.release()) != 0 || !whole) && !trouble_)
    trouble_ = fmt::format("cannot write {}: {}", path_.string(), std::strerror(errno));
  return trouble_;
}

}  // namespace tactus::rti
