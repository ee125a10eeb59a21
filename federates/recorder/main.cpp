// tactus-recorder: writes what reaches its inputs to a file that the player can play.
#include <algorithm>
#include <csignal>
#include <filesystem>
#include <iostream>

#include "formats/text.hpp"
#include "recording.hpp"
#include "tactus/federate.hpp"

namespace tactus::recorder {
namespace {

using formats::same_letters;
using Names = std::vector<std::string>;

Format format_of(Federate& federate) {
  const std::string extension = std::filesystem::path(federate.file()).extension();
  if (same_letters(extension, ".csv")) return Format::csv;
  if (same_letters(extension, ".jsonl") || same_letters(extension, ".ndjson")) {
    return Format::json_lines;
  }
  federate.refuse(federate.file() + ": the name of a recording must end in .csv or .jsonl.");
}

void check(Federate& federate, const Names& inputs, bool senders) {
  if (inputs.empty()) federate.refuse(R"(a recorder needs "inputs", one for each column.)");
  if (senders && federate.step()) federate.reject_option("senders", R"(does not go with "step")");
  for (const std::string& name : inputs) {
    const std::string_view stem = std::string_view(name).substr(0, name.find_first_of("[("));
    if (same_letters(formats::trimmed(stem), "time") || (senders && name == "sender")) {
      federate.refuse("its input \"" + name +
                      "\" has the name of a column of the recorder's own. Rename it.");
    }
  }
}

std::vector<Entry> events_of(const Federate& federate, const Names& inputs, bool senders) {
  std::vector<Entry> entries;
  for (const Event& event : federate.events()) {
    const std::size_t column = std::ranges::find(inputs, event.input) - inputs.begin();
    entries.push_back(
        {event.tag.ticks, column, Value(event.value), senders ? event.sender.name() : ""});
  }
  return entries;
}

std::vector<Entry> samples_of(Federate& federate, const Names& inputs) {
  std::vector<Entry> entries;
  for (std::size_t column = 0; column < inputs.size(); ++column) {
    const auto input = federate.input<Value>(inputs[column]);
    if (input.has_value()) entries.push_back({federate.tag().ticks, column, input.value(), ""});
  }
  return entries;
}

void record(Federate& federate, Recording& recording, const Names& inputs, bool senders) {
  const bool samples = federate.step().has_value();
  federate.on_commit([&recording] { recording.write(); });
  while (federate.advance_to_next_event()) {
    auto entries = samples ? samples_of(federate, inputs) : events_of(federate, inputs, senders);
    std::size_t bytes = entries.size() * sizeof(Entry);
    for (const Entry& entry : entries) bytes += entry.value.data().size();
    federate.on_commit(
        [&recording, entries = std::move(entries)] {
          for (const Entry& entry : entries) recording.add(entry);
          recording.write();
        },
        bytes);
  }
}

void run(Federate& federate) {
  const Names inputs = federate.accept_all_inputs();
  const bool senders = federate.option<bool>("senders", false);
  check(federate, inputs, senders);
  const Format format = format_of(federate);
  std::optional<Recording> recording;
  try {
    recording.emplace(federate, format, inputs, senders);
  } catch (const std::runtime_error& error) {
    federate.refuse(error.what());
  }
  record(federate, *recording, inputs, senders);
  recording->finish();
}

}  // namespace
}  // namespace tactus::recorder

int main() {
  // A write that fails is then reported with its file and cause.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::optional<tactus::Federate> federate;
  try {
    tactus::recorder::run(federate.emplace(tactus::Federate::join()));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
