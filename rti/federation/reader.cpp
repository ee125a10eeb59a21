#include "rti/federation/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "rti/federation/federates.hpp"
#include "rti/federation/file_text.hpp"
#include "rti/federation/nesting.hpp"
#include "rti/federation/object_model.hpp"
#include "rti/federation/overrides.hpp"
#include "rti/federation/results.hpp"
#include "rti/federation/section.hpp"
#include "rti/federation/toml_syntax.hpp"
#include "rti/federation/toml_writer.hpp"

namespace tactus::rti {
namespace {

using protocols::Resolution;

// As good as for ever, and still within the range of a clock that counts nanoseconds.
constexpr double kLongestTimeout = 1e9;

const Setting* top_table(const Setting& document, std::string_view key, Mistakes& mistakes) {
  const Setting* table = document.find(key);
  if (table == nullptr || table->type == Setting::Type::table) return table;
  mistakes.add(table->place,
               fmt::format(R"("{0}" must be a table, but is {1}. Write [{0}], in single brackets, )"
                           "with its keys below.",
                           key, table->description()));
  mistakes.note_attempt(std::string(key));
  return nullptr;
}

// Absent if a mistake leaves it unknown.
std::optional<Resolution> read_resolution(const Section& section, const Mistakes& mistakes) {
  if (section.find("resolution") == nullptr) {
    if (mistakes.attempted("resolution") || mistakes.attempted("federation")) return std::nullopt;
    return Resolution();
  }
  const auto tick = section.seconds("resolution");
  if (!tick) return std::nullopt;
  try {
    return Resolution(*tick);
  } catch (const protocols::TimeError& error) {
    section.reject(*section.find("resolution"), error.what());
    return std::nullopt;
  }
}

std::optional<double> read_timeout(const Section& section, std::string_view key) {
  const auto time = section.seconds(key);
  if (!time) return std::nullopt;
  if (time->seconds() > 0) return std::min(time->seconds(), kLongestTimeout);
  section.want(*section.find(key), "a time above 0");
  return std::nullopt;
}

void read_options(const Section& section, Federation& federation) {
  if (const auto name = section.text("name")) {
    if (name->empty()) section.reject(*section.find("name"), "it is empty");
    federation.name = *name;
  }
  federation.sync = section.choice("sync").value_or(federation.sync);
  federation.seed = section.integer("seed").value_or(federation.seed);
  if (const auto most = section.integer("max_microsteps")) {
    federation.max_microsteps = static_cast<std::int32_t>(*most);
  }
  const auto transport = section.choice("transport");
  if (transport == "shm") federation.transport = Transport::shm;
  if (transport == "ipc") federation.transport = Transport::ipc;
  if (transport == "tcp") federation.transport = Transport::tcp;
  federation.join_timeout = read_timeout(section, "join_timeout").value_or(federation.join_timeout);
  federation.exit_timeout = read_timeout(section, "exit_timeout").value_or(federation.exit_timeout);
  federation.stall_timeout = read_timeout(section, "stall_timeout").value_or(0);
  if (const auto time = section.seconds("heartbeat_timeout")) {
    const auto seconds = heartbeat_timeout_of(*time);
    if (!seconds) section.want(*section.find("heartbeat_timeout"), kHeartbeatTimeouts);
    federation.heartbeat_timeout = seconds.value_or(federation.heartbeat_timeout);
  }
}

// The RTI writes down what passes through it.
void read_journal(const Section& section, Federation& federation) {
  const auto restarts = std::ranges::find_if(federation.federates, &Federate::restart);
  federation.journal = section.boolean("journal").value_or(restarts != federation.federates.end());
  federation.checkpoint_period =
      read_timeout(section, "checkpoint_period").value_or(federation.checkpoint_period);
  if (!federation.journal && restarts != federation.federates.end()) {
    section.reject(
        *section.find("journal"),
        fmt::format(R"(federate "{}" has "restart", which needs the journal)", restarts->name));
  }
  if (!federation.journal) return;
  if (federation.direct_routing) {
    section.reject(
        *section.find("routing"),
        R"(the journal, and with it "restart", needs all events to pass through the RTI)");
  }
  if (federation.fom) {
    section.reject(
        *section.find("fom"),
        R"(HLA programs cannot be replayed, so the run can have no journal and no "restart")");
  }
}

void read_sync_options(const Section& section, const std::optional<Resolution>& resolution,
                       Federation& federation) {
  protocols::SyncSettings& settings = federation.sync_settings;
  settings.step = section.period("step", resolution);
  settings.lag = section.period("lag", resolution);
  if (const auto cap = section.integer("superstep_cap")) {
    settings.superstep_cap = static_cast<std::uint32_t>(*cap);
  }
  if (const auto events = section.integer("superstep_events")) {
    settings.superstep_events = static_cast<std::uint32_t>(*events);
  }
  settings.elastic_scale = section.number(
      "elastic_scale", "a number from 0 up: the seconds to wait for each simulated second ahead");
  settings.seconds_per_tick = federation.resolution.tick().seconds();
  federation.direct_routing = section.choice("routing") == "direct";
  constexpr std::string_view kFactor = "a factor above 0, such as 1 for the pace of the wall clock";
  const auto factor = section.number("realtime", kFactor);
  if (factor == 0.0) section.want(*section.find("realtime"), kFactor);
  federation.realtime = factor.value_or(federation.realtime);
}

// Those that the answer or the run's name depends on.
void spell_out_defaults(const Federation& federation, Setting& document) {
  if (document.find("federation") == nullptr)
    document.items.emplace(document.items.begin())->key = "federation";
  Setting& table = *document.find("federation");
  const auto add = [&](const std::string& key, const std::string& text, std::int64_t whole) {
    if (table.find(key) != nullptr) return;
    Setting& setting = table.items.emplace_back();
    setting.type = text.empty() ? Setting::Type::integer : Setting::Type::text;
    setting.key = key;
    setting.text = text;
    setting.integer = whole;
  };
  add("name", federation.name, 0);
  add("sync", federation.sync, 0);
  add("seed", "", static_cast<std::int64_t>(federation.seed));
  add("resolution", federation.resolution.text(protocols::Ticks{1}), 0);
  add("max_microsteps", "", federation.max_microsteps);
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  std::error_code error;
  auto folder =
      std::filesystem::canonical(file.has_parent_path() ? file.parent_path() : ".", error);
  if (error) {
    throw Mistake(mistake_line(
        file.string(), fmt::format("the file's folder cannot be found: {}.", error.message())));
  }
  return folder;
}

}  // namespace

Federation read_federation(const std::filesystem::path& file,
                           const std::vector<Override>& overrides) {
  const std::string text = load_text(file);
  return read_federation(text, file, folder_of(file), overrides);
}

Federation read_federation(const std::string& text, const std::filesystem::path& name,
                           const std::filesystem::path& folder,
                           const std::vector<Override>& overrides) {
  Setting document = parse_toml_document(text, name.string());
  Mistakes mistakes;
  apply_overrides(overrides, document, mistakes);
  check_nesting(document);

  Section(&document, "the file", mistakes).check_keys(Table::top);
  Section options(top_table(document, "federation", mistakes), "[federation]", mistakes);
  options.check_keys(Table::federation);
  Section stop(top_table(document, "stop", mistakes), "[stop]", mistakes);
  stop.check_keys(Table::stop);
  Section record(top_table(document, "record", mistakes), "[record]", mistakes);
  record.check_keys(Table::record);

  Federation federation;
  federation.folder = folder;
  federation.name = (name.extension() == ".toml" ? name.stem() : name.filename()).string();
  read_options(options, federation);
  const auto resolution = read_resolution(options, mistakes);
  federation.resolution = resolution.value_or(federation.resolution);
  read_sync_options(options, resolution, federation);
  const Timeline timeline = Timeline::read(options, resolution);
  federation.start_time = timeline.start;
  if (timeline.date) federation.start_date = timeline.date->text();
  federation.until = timeline.instant(options, "until");
  read_object_model(options, federation);
  read_federates(document, timeline, federation, mistakes);
  read_journal(options, federation);
  federation.warmup = options.ticks("warmup", resolution).value_or(federation.warmup);
  read_stop(stop, resolution, federation, mistakes);
  if (const Setting* measures = top_table(document, "measures", mistakes)) {
    read_measures(*measures, federation, mistakes);
  }
  read_record(record, federation, mistakes);
  mistakes.throw_if_any();
  spell_out_defaults(federation, document);
  federation.text = to_toml(document);
  return federation;
}

std::optional<double> heartbeat_timeout_of(protocols::Decimal time) {
  const double seconds = time.seconds();
  if (seconds > 0 && seconds < 0.1) return std::nullopt;
  return std::min(seconds, kLongestTimeout);
}

}  // namespace tactus::rti
