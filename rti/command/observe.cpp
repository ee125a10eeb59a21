// The verbs that look into a run that is going on, and steer it.
#include <fmt/core.h>

#include <thread>

#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/observation/json.hpp"
#include "rti/observation/observer.hpp"
#include "rti/observation/snapshot.hpp"
#include "rti/output/printable.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using Order = protocols::Order::Verb;

constexpr auto kBetweenQuestions = 20ms;
constexpr auto kWaitWorthANote = 2s;

Contact contact_for(const Options& options) {
  if (!options.address.empty()) return {options.address, "", options.keys};
  const std::filesystem::path folder = find_live_run(options.file);
  if (auto contact = contact_in(folder)) return std::move(*contact);
  throw Mistake(fmt::format("no run is going on in {}.", folder.string()));
}

Order order_for(Options::Verb verb) {
  if (verb == Options::Verb::pause) return Order::pause;
  if (verb == Options::Verb::step) return Order::step;
  if (verb == Options::Verb::go_on) return Order::go_on;
  return verb == Options::Verb::stop ? Order::stop : Order::status;
}

bool is_carried_out(Order order, const std::string& status) {
  if (order == Order::stop) return false;
  if (order != Order::pause && order != Order::step) return true;
  return Json::parse(status).at("state") == "paused";
}

int tell_of_failure(const Observer& observer) {
  const auto& end = observer.end();
  if (!end || end->status != protocols::Status::failed) return 0;
  print_note("error: the run has failed: " + end->error);
  return 1;
}

std::string json_of_end(const Observer& observer) {
  Json json{{"state", "ended"}};
  if (const auto& end = observer.end()) {
    json["status"] = to_text(end->status);
    if (!end->error.empty()) json["error"] = end->error;
  }
  return dump(json);
}

}  // namespace

int steer(const Options& options) {
  Observer observer(contact_for(options));
  const Order order = order_for(options.verb);
  std::optional<std::string> status = observer.ask(order, options.step);
  for (int asked = 1; status && !is_carried_out(order, *status); ++asked) {
    std::this_thread::sleep_for(std::min(asked * 1ms, kBetweenQuestions));
    status = observer.ask(Order::status);
    // Another user may have let it go on.
    if (status && order != Order::stop && Json::parse(*status).at("state") == "running") break;
    if (status && asked == kWaitWorthANote / kBetweenQuestions) print_note(status_line(*status));
  }
  if (interruption() != 0) return 128 + interruption();
  if (options.json) {
    print_out(status.value_or(json_of_end(observer)) + "\n");
  } else if (!status) {
    print_out("The run has ended.\n");
  } else {
    print_out(order == Order::status ? status_table(*status) : status_line(*status) + "\n");
  }
  return tell_of_failure(observer);
}

int watch(const Options& options) {
  Observer observer(contact_for(options));
  bool began = false;
  while (const auto reply = observer.ask(Order::watch, options.subject)) {
    const Json news = Json::parse(*reply);
    if (news.contains("values") && !std::exchange(began, true))
      print_note(fmt::format("Watching {}.", options.subject));
    std::string lines;
    for (const Json& each : news.value("values", Json::array())) {
      lines +=
          options.json
              ? dump(each)
              : printable(fmt::format("{} s  {}  {}", each.at("time").get<double>(),
                                      each.at("from").get<std::string>(), dump(each.at("value"))));
      lines += '\n';
    }
    print_out(lines);
    if (const std::uint64_t missed = news.value("missed", std::uint64_t{0}); missed > 0)
      print_warnings({fmt::format("{} values came too fast, and are left out here", missed)});
    std::this_thread::sleep_for(kBetweenQuestions);
  }
  return interruption() == 0 ? tell_of_failure(observer) : 128 + interruption();
}

}  // namespace tactus::rti
