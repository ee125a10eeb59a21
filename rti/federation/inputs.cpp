#include "rti/federation/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <span>
#include <utility>

#include "formats/spelling.hpp"
#include "rti/federation/parameters.hpp"

namespace tactus::rti {
namespace {

using Type = Setting::Type;

std::string text_of(const Source& source) {
  return source.index ? fmt::format("{}[{}].{}", source.federate, *source.index, source.topic)
                      : fmt::format("{}.{}", source.federate, source.topic);
}

// The sources that one input has so far.
class Seen {
 public:
  // Adds `source`, unless an earlier one delivers some of the same events. Then returns that one.
  std::optional<Source> add(Source source) {
    auto& indices = indices_[{source.federate, source.topic}];
    // No index stands for all of them, and sorts first.
    if (!indices.empty() && (!source.index || !*indices.begin())) {
      source.index = *indices.begin();
      return source;
    }
    if (!indices.insert(source.index).second) return source;
    return std::nullopt;
  }

 private:
  std::map<std::pair<std::string, std::string>, std::set<std::optional<std::uint32_t>>> indices_;
};

class InputReader {
 public:
  InputReader(const Section& federate, const Publishers& publishers)
      : federate_(federate), publishers_(publishers) {}

  // What is the same for every process.
  Input read_options(const Setting& setting) {
    Input input{setting.key, {}, setting.place.origin};
    if (setting.key.empty()) {
      report(setting, fmt::format("an input of {} has an empty name.", federate_.label()));
    }
    if (setting.type != Type::table) return input;
    Section options =
        federate_.inner(setting, fmt::format(R"(input "{}" of {})", input.name, federate_.label()));
    options.check_keys(Table::input);
    if (!options.attempted("from")) {
      report(setting, options.label() + R"( has no source. Add from = "FEDERATE.TOPIC".)");
    }
    input.unit = options.text("unit").value_or("");
    const auto reduce = options.choice("reduce");
    if (reduce == "sum") input.reduction = protocols::Reduction::sum;
    if (reduce == "mean") input.reduction = protocols::Reduction::mean;
    if (reduce == "min") input.reduction = protocols::Reduction::min;
    if (reduce == "max") input.reduction = protocols::Reduction::max;
    return input;
  }

  Input for_process(Input input, const Setting& setting, std::uint32_t index) {
    if (const Setting* initial = setting.find("initial"))
      input.initial = encode_value(*initial, index);
    const Setting* from = setting.type == Type::table ? setting.find("from") : &setting;
    if (from != nullptr) read_sources(*from, index, input);
    return input;
  }

 private:
  void read_sources(const Setting& setting, std::uint32_t index, Input& input) {
    const bool is_list = setting.type == Type::array && !setting.items.empty();
    Seen seen;
    for (const Setting& item : is_list ? std::span(setting.items) : std::span(&setting, 1)) {
      if (reported_.contains(&item)) continue;
      auto source = read_source(input.name, item, index);
      if (!source) continue;
      if (const auto earlier = seen.add(*source)) {
        report(item,
               fmt::format(R"(input "{}" of {} reads "{}" as well as "{}", and would get )"
                           "the same events twice. Remove one.",
                           input.name, federate_.label(), text_of(*source), text_of(*earlier)));
      }
      input.sources.push_back(std::move(*source));
    }
  }

  std::optional<Source> read_source(const std::string& input, const Setting& item,
                                    std::uint32_t index) {
    const auto text = item.as_text();
    auto source = text ? parse_source(expand_index(*text, index)) : std::nullopt;
    if (!source) {
      report(item, fmt::format(R"(input "{}" of {} must be "FEDERATE.TOPIC", )"
                               R"("FEDERATE[INDEX].TOPIC" or a list of those, but {} {}.)",
                               input, federate_.label(), item.key.empty() ? "holds" : "is",
                               item.description()));
      return std::nullopt;
    }
    if (const auto objection = objection_to(*source)) {
      report(item, fmt::format(R"({} reads "{}", but {})", federate_.label(), text_of(*source),
                               *objection));
      return std::nullopt;
    }
    source->origin = item.place.origin;
    return source;
  }

  std::optional<std::string> objection_to(const Source& source) const {
    Source meant = source;
    const auto publisher = publishers_.counts.find(source.federate);
    if (publisher == publishers_.counts.end()) {
      // A file with no federate has been told so.
      if (!publishers_.complete || publishers_.counts.empty()) return std::nullopt;
      std::vector<std::string> names;
      names.reserve(publishers_.counts.size());
      for (const auto& [name, count] : publishers_.counts) names.push_back(name);
      meant.federate = *formats::nearest(source.federate, names);
      return fmt::format(R"(there is no federate "{}". Did you mean "{}"?)", source.federate,
                         text_of(meant));
    }
    const auto count = publisher->second;
    if (!source.index || !count || *source.index < *count) return std::nullopt;
    meant.index = *count == 1 ? std::nullopt : std::optional(*count - 1);
    return fmt::format(R"("{}" has count = {}, and indices start at 0. Did you mean "{}"?)",
                       source.federate, *count, text_of(meant));
  }

  // A setting is read for each process, but is one mistake.
  void report(const Setting& setting, const std::string& cause) {
    if (reported_.insert(&setting).second) federate_.report(setting.place, cause);
  }

  const Section& federate_;
  const Publishers& publishers_;
  std::set<const Setting*> reported_;
};

}  // namespace

std::optional<Source> parse_source(std::string_view text) {
  const std::size_t dot = text.find('.');
  if (dot == std::string_view::npos || dot + 1 == text.size()) return std::nullopt;
  Source source;
  source.topic = text.substr(dot + 1);
  std::string_view name = text.substr(0, dot);
  if (const std::size_t bracket = name.find('['); bracket != std::string_view::npos) {
    std::uint32_t index = 0;
    const auto [end, error] = std::from_chars(name.begin() + bracket + 1, name.end(), index);
    if (error != std::errc{} || std::string_view(end, name.end()) != "]") return std::nullopt;
    source.index = index;
    name = name.substr(0, bracket);
  }
  if (name.empty()) return std::nullopt;
  source.federate = name;
  return source;
}

void read_inputs(const Section& federate, const Publishers& publishers,
                 std::vector<Process>& processes) {
  const Setting* inputs = federate.table("inputs");
  if (inputs == nullptr) return;
  InputReader reader(federate, publishers);
  for (const Setting& setting : inputs->items) {
    const Input common = reader.read_options(setting);
    for (Process& process : processes) {
      process.inputs.push_back(reader.for_process(common, setting, process.index));
    }
  }
  for (Process& process : processes) std::ranges::sort(process.inputs, {}, &Input::name);
}

}  // namespace tactus::rti
