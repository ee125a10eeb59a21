#include "rti/federation/federates.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "rti/federation/command.hpp"
#include "rti/federation/coupling.hpp"
#include "rti/federation/inputs.hpp"
#include "rti/federation/kinds.hpp"
#include "rti/federation/optimism.hpp"
#include "rti/federation/parameters.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {
namespace {

using protocols::Resolution;
using protocols::Ticks;
using Type = Setting::Type;

constexpr std::size_t kLongestName = 100;
constexpr std::uint32_t kDefaultIterations = 100;
constexpr double kDefaultTolerance = 1e-6;

// A [[federate]] table, with what others need to know of it before their inputs can be checked.
struct Entry {
  Section section;
  Place place;  // Of its name, if it has one.
  std::optional<std::string> name;
  std::optional<std::uint32_t> count;
  bool function = false;
};

std::span<const Setting> federate_tables(const Setting& document, Mistakes& mistakes) {
  const Setting* list = document.find("federate");
  if (list == nullptr || (list->type == Type::array && list->items.empty())) {
    if (!mistakes.attempted("federate")) {
      mistakes.add(list == nullptr ? document.place : list->place,
                   "the file has no federate. Add a [[federate]] table with a name.");
    }
    return {};
  }
  if (list->type == Type::array) return list->items;
  if (list->type != Type::table) {
    mistakes.add(list->place, fmt::format(R"("federate" must be [[federate]] tables, but is {}.)",
                                          list->description()));
    return {};
  }
  mistakes.add(list->place,
               "start each federate with [[federate]], in double brackets, and give its name on a "
               "line below.");
  // Without a name it is more likely [federate.NAME], whose keys would all seem wrong.
  return {list, list->find("name") == nullptr ? 0U : 1U};
}

// Names become the names of log files, words of a command line, and first parts of --set keys.
std::optional<std::string> objection_to_name(const std::string& name) {
  const auto allowed = [](char each) {
    return absl::ascii_isalnum(each) || each == '_' || each == '-' || !absl::ascii_isascii(each);
  };
  if (name.empty()) return "is empty";
  if (const auto bad = std::ranges::find_if_not(name, allowed); bad != name.end()) {
    return fmt::format(R"(holds "{}". Use only letters, digits, "_" and "-")", *bad);
  }
  if (name.front() == '-') return R"(starts with "-", as an option does)";
  if (name.size() > kLongestName) return fmt::format("is longer than {} bytes", kLongestName);
  if (name == "federation" || name == "stop" || name == "measures" || name == "record") {
    return fmt::format("is reserved, since --set could not tell it from [{}]", name);
  }
  return std::nullopt;
}

Entry read_entry(const Setting& table, Table kind, Mistakes& mistakes) {
  const Setting* name = table.find("name");
  const auto text = name == nullptr ? std::nullopt : name->as_text();
  const std::string_view noun = kind == Table::function ? "function" : "federate";
  Section section(&table,
                  text ? fmt::format(R"({} "{}")", noun, *text) : std::string(heading_of(kind)),
                  mistakes);
  section.check_keys(kind);
  Entry entry{section, name == nullptr ? table.place : name->place, section.text("name"), 1,
              kind == Table::function};
  if (!section.attempted("name")) {
    mistakes.add(entry.place, fmt::format(R"(this {} has no name. Add one, such as name = "{}".)",
                                          noun, kind == Table::function ? "settled" : "tank"));
  } else if (const auto objection = text ? objection_to_name(*text) : std::nullopt) {
    mistakes.add(entry.place, fmt::format(R"(the {} name "{}" {}.)", noun, *text, *objection));
  }
  if (section.attempted("count")) entry.count = section.integer("count");
  return entry;
}

// Before any is made, since a short file may ask for millions.
void count_processes(Entry& entry, std::uint64_t& total, Mistakes& mistakes) {
  const std::uint64_t before = std::exchange(total, total + entry.count.value_or(1));
  if (total <= kMostProcesses) return;
  entry.count.reset();
  if (before > kMostProcesses) return;
  mistakes.add(entry.place,
               fmt::format("with this one the federation has {} processes, and the limit is {}. "
                           "One process can host any number of entities.",
                           total, kMostProcesses));
}

Publishers list_publishers(const std::vector<Entry>& entries, Mistakes& mistakes) {
  Publishers publishers;
  std::map<std::string, Origin> origins;
  for (const Entry& entry : entries) {
    if (!entry.name || objection_to_name(*entry.name)) {
      publishers.complete = false;
    } else if (const auto [first, fresh] = origins.emplace(*entry.name, entry.place.origin);
               fresh) {
      publishers.counts[*entry.name] = entry.count;
    } else {
      mistakes.add(entry.place,
                   fmt::format(R"(there is already a federate "{}", at {}. Rename one, or use )"
                               "count for several processes.",
                               *entry.name, first->second));
      publishers.counts[*entry.name].reset();
      publishers.complete = false;  // A copied table may be due the name that an input reads.
    }
  }
  return publishers;
}

Ticks read_offset(const Section& section, const std::optional<Resolution>& resolution) {
  const auto offset = section.ticks("offset", resolution);
  if (offset && !section.attempted("step")) {
    section.reject(*section.find("offset"), "it shifts the steps, so it needs a step");
  }
  return offset.value_or(Ticks{0});
}

void read_iteration(const Section& section, Federate& federate) {
  const Setting* iterate = section.find("iterate");
  if (iterate == nullptr || (iterate->type == Type::boolean && !iterate->boolean)) return;
  if (iterate->type != Type::boolean && iterate->type != Type::table) {
    return section.want(*iterate,
                        "true, false or a table such as { tolerance = 1e-6, limit = 100 }");
  }
  Section options = section.inner(*iterate, R"("iterate" of )" + section.label());
  options.check_keys(Table::iterate);
  federate.iteration_limit =
      static_cast<std::uint32_t>(options.integer("limit").value_or(kDefaultIterations));
  federate.iteration_tolerance =
      options.number("tolerance", "a number from 0 up").value_or(kDefaultTolerance);
}

void read_units(const Section& section, Federate& federate) {
  const Setting* table = section.table("units");
  if (table == nullptr) return;
  const Section units = section.inner(*table, "the units of " + section.label());
  for (const Setting& item : table->items) {
    if (const auto unit = units.text(item.key)) federate.units[item.key] = *unit;
    federate.origins["units." + item.key] = item.place.origin;
  }
}

std::optional<Ticks> read_joins(const Section& section, const Timeline& timeline) {
  const Setting* joins = section.find("joins");
  if (joins == nullptr) return std::nullopt;
  if (joins->text == "any") return protocols::kEndOfTime;
  if (joins->type == Type::boolean || absl::ascii_isalpha(joins->text[0])) {
    section.want(*joins, R"(a time or "any")");
    return std::nullopt;
  }
  return timeline.instant(section, "joins");
}

std::string read_image(const Section& section) {
  const auto image = section.text("image");
  if (image && (image->empty() || !std::ranges::all_of(*image, absl::ascii_isgraph)))
    section.want(*section.find("image"), R"(the name of an image, such as "pump:1.2")");
  return image.value_or("");
}

std::vector<Process> read_processes(const Entry& entry, const Publishers& publishers) {
  const Setting* command = entry.section.find("command");
  const bool has_command = command != nullptr && check_command(*command, entry.section);
  const Setting* params = entry.section.table("params");
  const std::string name = entry.name.value_or("");
  std::vector<Process> processes(entry.count.value_or(1));
  for (std::uint32_t index = 0; index < processes.size(); ++index) {
    Process& process = processes[index];
    process.name = processes.size() == 1 ? name : fmt::format("{}[{}]", name, index);
    process.index = index;
    if (has_command) process.command = command_words(*command, index);
    if (params != nullptr) process.parameters = encode_parameters(*params, index);
  }
  read_inputs(entry.section, publishers, processes);
  return processes;
}

Federate read_federate(const Entry& entry, const Publishers& publishers, const Timeline& timeline) {
  const Section& section = entry.section;
  const auto& resolution = timeline.resolution;
  Federate federate;
  federate.name = entry.name.value_or("");
  federate.function = entry.function;
  federate.step = section.period("step", resolution);
  federate.offset = read_offset(section, resolution);
  federate.lookahead = section.ticks("lookahead", resolution).value_or(federate.lookahead);
  federate.overrun = section.boolean("overrun").value_or(federate.overrun);
  federate.processes = read_processes(entry, publishers);
  read_kind(section, entry.place, federate);
  federate.origin = entry.place.origin;
  for (const std::string& key : keys_of(Table::federate)) {
    if (const Setting* setting = section.find(key)) federate.origins[key] = setting->place.origin;
  }
  read_iteration(section, federate);
  read_units(section, federate);
  federate.joins_at = read_joins(section, timeline);
  federate.optional = section.boolean("optional").value_or(federate.optional);
  federate.sync = section.choice("sync").value_or("");
  federate.restart = static_cast<std::uint32_t>(section.integer("restart").value_or(0));
  federate.checkpoint = section.boolean("checkpoint").value_or(federate.checkpoint);
  federate.image = read_image(section);
  federate.optimism = read_optimism(section, resolution);
  for (const Setting* name : section.texts("counters", "served")) {
    federate.counters.push_back({name->text, name->place.origin});
  }
  return federate;
}

std::optional<std::string> objection_to_function(const std::string& name,
                                                 const Federation& federation) {
  if (protocols::is_reserved_word(name)) return "already has a meaning in expressions";
  if (absl::ascii_isdigit(name.front()) || name.find('-') != std::string::npos) {
    return R"(could not stand in an expression. Start it with a letter, and use no "-")";
  }
  const auto other = std::ranges::find(federation.federates, name, &Federate::name);
  if (other == federation.federates.end()) return std::nullopt;
  return "is taken, at " + other->origin;
}

void read_functions(const Setting& document, const Publishers& publishers, const Timeline& timeline,
                    Federation& federation, Mistakes& mistakes) {
  const Setting* list = document.find("function");
  if (list == nullptr) return;
  const auto is_table = [](const Setting& item) { return item.type == Type::table; };
  if (list->type != Type::array || !std::ranges::all_of(list->items, is_table)) {
    mistakes.note_attempt("function");
    return mistakes.add(list->place,
                        "start each function with [[function]], in double brackets, and give its "
                        "name on a line below.");
  }
  std::uint64_t processes = 0;
  for (const Federate& each : federation.federates) processes += each.processes.size();
  for (const Setting& table : list->items) {
    Entry entry = read_entry(table, Table::function, mistakes);
    count_processes(entry, processes, mistakes);
    if (!entry.name || objection_to_name(*entry.name)) continue;
    if (const auto objection = objection_to_function(*entry.name, federation)) {
      mistakes.add(entry.place,
                   fmt::format(R"(the function name "{}" {}.)", *entry.name, *objection));
    }
    federation.federates.push_back(read_federate(entry, publishers, timeline));
    federation.functions.push_back(*entry.name);
  }
}

}  // namespace

void read_federates(const Setting& document, Timeline timeline, Federation& federation,
                    Mistakes& mistakes) {
  const auto tables = federate_tables(document, mistakes);
  std::vector<Entry> entries;
  std::uint64_t processes = 0;
  for (const Setting& table : tables) {
    if (table.type == Type::table) {
      entries.push_back(read_entry(table, Table::federate, mistakes));
      count_processes(entries.back(), processes, mistakes);
    } else {
      mistakes.add(table.place, fmt::format("a federate must be a [[federate]] table, but is {}.",
                                            table.description()));
    }
  }
  Publishers publishers = list_publishers(entries, mistakes);
  if (entries.size() < tables.size() || mistakes.attempted("federate")) publishers.complete = false;
  if (federation.fom && !publishers.counts.emplace(kGateway, 1).second) {
    const auto named = std::ranges::find(entries, kGateway, &Entry::name);
    mistakes.add(named->place,
                 R"(with a FOM, "hla" stands for all HLA programs. Rename this one.)");
  }

  // A resolution that was written under a federate by mistake would have suited the times.
  const bool resolution_strayed = std::ranges::any_of(
      entries, [](const Entry& entry) { return entry.section.find("resolution") != nullptr; });
  if (resolution_strayed) timeline.resolution.reset();
  std::vector<const Section*> sections;
  for (const Entry& entry : entries) {
    federation.federates.push_back(read_federate(entry, publishers, timeline));
    sections.push_back(&entry.section);
  }
  federation.links = read_coupling(document, sections, federation.federates, publishers.complete,
                                   timeline.resolution, mistakes);
  read_functions(document, publishers, timeline, federation, mistakes);
  if (federation.fom) {
    Federate& gateway = federation.federates.emplace_back();
    gateway.name = gateway.processes.emplace_back().name = kGateway;
    gateway.origin = federation.fom_origin;
    gateway.gateway = true;
  }
  std::ranges::sort(federation.federates, {}, &Federate::name);
}

}  // namespace tactus::rti
