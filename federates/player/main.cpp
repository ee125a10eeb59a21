// tactus-player: publishes the rows of a CSV or JSON Lines file, each at its time.
#include <filesystem>
#include <iostream>
#include <map>
#include <memory>

#include "csv_table.hpp"
#include "formats/text.hpp"
#include "json_table.hpp"
#include "tactus/federate.hpp"
#include "times.hpp"

namespace tactus::player {
namespace {

std::unique_ptr<Table> read_table(Lines& lines, const Options& options, const Federate& federate) {
  const std::string extension = std::filesystem::path(federate.file()).extension();
  if (formats::same_letters(extension, ".jsonl") || formats::same_letters(extension, ".ndjson") ||
      starts_as_json(lines)) {
    return std::make_unique<JsonTable>(lines, options, federate.wanted());
  }
  return std::make_unique<CsvTable>(lines, options, federate.wanted());
}

Calendar calendar_of(const Federate& federate) {
  return {std::string(federate.start_date()), federate.tag().ticks,
          [&](std::string_view text) { return federate.to_ticks(federate.parse_time(text)); }};
}

// Text, an object, or an array with more in it than numbers and truth values.
bool is_beyond_expressions(const Value& value) {
  if (value.type() != Type::json) return value.type() == Type::text;
  const std::string_view json = value.data();
  return json.starts_with('{') || json.find_first_of("{[\"", 1) != json.npos ||
         json.find("null") != json.npos;
}

class Player {
 public:
  explicit Player(Federate& federate)
      : federate_(federate),
        options_(Options::of(federate)),
        lines_(federate.file()),
        table_(read_table(lines_, options_, federate)),
        times_(*table_, calendar_of(federate), options_) {
    for (const Column& column : table_->columns) {
      auto& output = outputs_.emplace_back();
      if (!column.name.empty()) output = federate.output<Value>(column.name, column.unit);
    }
  }

  void play() {
    table_->rewind();
    read_row();
    for (publish_due(); due_; publish_due()) {
      federate_.promise(Time::from_ticks(*due_));
      if (!federate_.advance_to(Time::from_ticks(*due_))) return;
    }
    federate_.resign();
  }

 private:
  // A row with nothing to publish is no reason to keep the run going.
  void read_row() {
    due_.reset();
    while (!due_ && table_->next(row_, true)) {
      if (!row_.values.empty()) due_ = times_.ticks(row_);
    }
  }

  // Of the rows before the player's start, only the last value of each column still holds.
  void publish_due() {
    const std::int64_t now = federate_.tag().ticks;
    std::map<std::size_t, Value> held;
    for (; due_ && *due_ < now; read_row()) {
      for (auto& [column, value] : row_.values) held[column] = std::move(value);
    }
    for (; due_ && *due_ == now; read_row()) {
      for (const auto& [column, value] : row_.values) {
        held.erase(column);
        publish(column, value);
      }
    }
    for (const auto& [column, value] : held) publish(column, value);
  }

  void publish(std::size_t column, const Value& value) {
    outputs_[column]->publish(value);
    // An expression that reads text such as "12%" then fails, where it would have seen nothing.
    if (is_beyond_expressions(value)) {
      federate_.attribute<Value>(table_->columns[column].name).set(value);
    }
  }

  Federate& federate_;
  Options options_;
  Lines lines_;
  std::unique_ptr<Table> table_;
  Times times_;
  std::vector<std::optional<Output<Value>>> outputs_;
  Row row_;
  std::optional<std::int64_t> due_;  // The time of `row_`; nothing after the last.
};

void run(Federate& federate) {
  if (federate.step()) federate.refuse(R"(a player takes no "step": its file gives its times.)");
  std::optional<Player> player;
  try {
    player.emplace(federate);
    player->play();
  } catch (const BadFile& error) {
    if (!player) federate.refuse(error.in(federate.file()));
    federate.fail(error.in(federate.file()) + " The file has changed during the run.");
  }
}

}  // namespace
}  // namespace tactus::player

int main() {
  try {
    auto federate = tactus::Federate::join();
    tactus::player::run(federate);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
