#include "rti/federation/results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/spelling.hpp"
#include "protocols/termination/syntax_tree.hpp"
#include "rti/federation/inputs.hpp"

namespace tactus::rti {
namespace {

using protocols::StopSettings;

// `subject` names the expression in a message, and `advice` ends the message.
std::optional<NamedExpression> read_expression(const Setting& setting, std::string_view subject,
                                               std::string_view advice,
                                               const Federation& federation, Mistakes& mistakes) {
  const auto text = setting.as_text();
  if (!text) {
    mistakes.add(setting.place, fmt::format("{} must be an expression in quotes, but is {}.{}",
                                            subject, setting.description(), advice));
    return std::nullopt;
  }
  try {
    return NamedExpression{setting.key, protocols::Expression::parse(*text, federation.functions),
                           setting.place.origin};
  } catch (const protocols::ExpressionError& error) {
    const std::string_view cause = error.what();
    mistakes.add(
        setting.place,
        fmt::format(R"({}, at column {} of "{}": {}{}{})", subject, error.column(), *text, cause,
                    cause.ends_with('.') || cause.ends_with('?') ? "" : ".", advice));
    return std::nullopt;
  }
}

std::vector<NamedExpression> read_named(const Setting& table, std::string_view noun,
                                        const Federation& federation, Mistakes& mistakes) {
  std::vector<NamedExpression> all;
  for (const Setting& setting : table.items) {
    if (setting.key.empty())
      mistakes.add(setting.place, fmt::format("a {} has an empty name.", noun));
    // Any name may be used, so a key that was added under the wrong heading shows only by its
    // value.
    const auto home = home_of(setting.key);
    const std::string advice =
        home ? fmt::format(R"( The key "{}" belongs under {}.)", setting.key, heading_of(*home))
             : "";
    if (auto named = read_expression(setting, fmt::format(R"({} "{}")", noun, setting.key), advice,
                                     federation, mistakes)) {
      all.push_back(std::move(*named));
    }
  }
  return all;
}

void read_conditions(const Setting& when, Federation& federation, Mistakes& mistakes) {
  if (when.type == Setting::Type::table) {
    federation.conditions = read_named(when, "stop condition", federation, mistakes);
  } else if (auto only = read_expression(when, "the stop condition", "", federation, mistakes)) {
    only->name.clear();
    federation.conditions.push_back(std::move(*only));
  }
}

void read_pauses(const Section& section, Federation& federation, Mistakes& mistakes) {
  for (const Setting* text : section.texts("pause", "tank.level > 1")) {
    auto named = read_expression(*text, "the condition to pause at", "", federation, mistakes);
    if (!named) continue;
    if (named->expression.root().find_call() != nullptr)
      mistakes.add(text->place, "only a stop condition can use a [[function]].");
    federation.pauses.push_back(std::move(*named));
  }
}

std::optional<std::string> objection_to_topic(const Source& source, const Federation& federation) {
  std::vector<std::string> names;
  for (const Federate& federate : federation.federates) {
    if (federate.function) continue;
    if (federate.name.empty()) return std::nullopt;  // That mistake may be the cause.
    names.push_back(federate.name);
    if (federate.name != source.federate) continue;
    if (source.index.value_or(0) < federate.processes.size()) return std::nullopt;
    return fmt::format("that federate's last process is {}[{}].", federate.name,
                       federate.processes.size() - 1);
  }
  return fmt::format(R"(there is no federate "{}".{})", source.federate,
                     formats::did_you_mean(source.federate, names));
}

}  // namespace

void read_stop(const Section& section, const std::optional<protocols::Resolution>& resolution,
               Federation& federation, Mistakes& mistakes) {
  if (const Setting* when = section.find("when")) read_conditions(*when, federation, mistakes);
  read_pauses(section, federation, mistakes);
  StopSettings& stop = federation.stop;
  const auto check = section.choice("check");
  const protocols::Ticks every = section.period("every", resolution);
  if (check != "exhaustive") stop.every = every;
  if (check == "interval" && !section.attempted("every")) {
    section.reject(*section.find("check"),
                   R"(it needs the time between two tests, such as every = "10 s")");
  }
  const auto finish = section.choice("finish");
  if (finish == "retrospective") stop.finish = StopSettings::Finish::retrospective;
  if (finish == "prospective") stop.finish = StopSettings::Finish::prospective;
  const auto evaluate = section.choice("evaluate");
  if (evaluate == "sequential") stop.evaluate = StopSettings::Evaluate::sequential;
  if (evaluate == "parallel") stop.evaluate = StopSettings::Evaluate::parallel;
  stop.overlap = section.boolean("overlap");
  stop.gives_up = !federation.until;
}

void read_measures(const Setting& table, Federation& federation, Mistakes& mistakes) {
  federation.measures = read_named(table, "measure", federation, mistakes);
  for (const NamedExpression& measure : federation.measures) {
    if (measure.expression.root().find_call() == nullptr) continue;
    mistakes.add(
        table.find(measure.name)->place,
        fmt::format(R"(measure "{}" uses a [[function]], which only a stop condition can.)",
                    measure.name));
  }
}

void read_record(const Section& section, Federation& federation, Mistakes& mistakes) {
  for (const Setting* name : section.texts("attributes", "tank.level")) {
    auto named = read_expression(*name, "an attribute in [record]", "", federation, mistakes);
    if (!named) continue;
    if (named->expression.root().form == protocols::Node::Form::attribute &&
        named->expression.references().front().name != "id") {
      federation.recorded_attributes.push_back(std::move(*named));
      continue;
    }
    mistakes.add(name->place, fmt::format(R"([record] takes attributes, such as "tank.level" or )"
                                          R"("server[3].served", and "{}" is none.)",
                                          name->text));
  }
  for (const Setting* name : section.texts("topics", "pump.flow")) {
    auto source = parse_source(name->text);
    const auto objection =
        source ? objection_to_topic(*source, federation) : "a topic is written FEDERATE.TOPIC.";
    if (objection) {
      mistakes.add(name->place,
                   fmt::format(R"([record] names "{}", but {})", name->text, *objection));
      continue;
    }
    source->origin = name->place.origin;
    federation.recorded_topics.push_back(std::move(*source));
  }
}

}  // namespace tactus::rti
