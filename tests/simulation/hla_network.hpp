// The two halves of the HLA services on a seeded fake network, whose links keep their order and
// nothing else.
#pragma once

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "protocols/hla/federate/mirror.hpp"
#include "protocols/hla/rti/host.hpp"
#include "tests/simulation/dice.hpp"

namespace tactus::simulation {

namespace hla = protocols::hla;

class HlaNetwork : private hla::Archive, private hla::Witness {
 public:
  // All have joined, in a random order, and publish and subscribe to the interaction `ping`.
  HlaNetwork(std::uint64_t seed, std::size_t size, hla::TimeType type) : dice_(seed), ends_(size) {
    hla::Act create{.verb = hla::Verb::create, .text = "test", .tag = type.name()};
    // A MIM of its own, so that thousands of runs need not read the standard's.
    create.flags = hla::kYes;
    hla::add_module(create.values, {"test.xml", kFom});
    call(0, create);
    std::vector<std::size_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    dice_.shuffle(order);
    for (const std::size_t index : order) {
      hla::Act join{.verb = hla::Verb::join, .text = "test"};
      join.values.add(0, "f" + std::to_string(index));
      call(index, join);
      ping = mirror(index).fom()->interactions.find("Ping");
      call(index, {.verb = hla::Verb::publish_interaction, .subject = ping});
      call(index, {.verb = hla::Verb::subscribe_interaction, .subject = ping});
    }
  }

  hla::Mirror& mirror(std::size_t index) { return ends_[index].mirror; }

  // As the ambassador makes it. While it waits for an answer the network goes on.
  hla::Act call(std::size_t index, hla::Act act, bool hurried = false) {
    End& end = ends_[index];
    const bool asks = end.mirror.prepare(act, hurried) == hla::Dispatch::ask || !hurried;
    if (asks) act.flags |= hla::kAsks;
    leased += act.has(hla::kLeased) ? 1 : 0;
    end.up.push_back(act);
    if (!asks) return act;
    while (!end.answer) step();
    hla::Act answer = *std::exchange(end.answer, {});
    if (answer.verb == hla::Verb::violation) throw hla::Violation(answer.text, answer.tag);
    return answer;
  }

  // Moves some acts on one link.
  void step() {
    const std::size_t index = dice_.below(ends_.size());
    End& end = ends_[index];
    if (dice_.percent(50)) {
      for (int left = dice_.between(1, 4); left > 0 && !end.up.empty(); --left, end.up.pop_front())
        host_.take(static_cast<hla::Connection>(index), end.up.front());
      host_.settle(0);
      for (auto& [to, acts] : host_.take_mail())
        ends_[static_cast<std::size_t>(to)].down.push_back(std::move(acts));
    } else if (!end.down.empty()) {
      for (hla::Act& act : end.down.front()) receive(end, std::move(act));
      end.down.pop_front();
    }
  }

  bool quiet() const {
    return std::ranges::all_of(ends_,
                               [](const End& end) { return end.up.empty() && end.down.empty(); });
  }

  hla::Handle ping = 0;
  int leased = 0;
  int recalled = 0;

 private:
  static constexpr const char* kFom = R"(<objectModel>
    <objects><objectClass><name>HLAobjectRoot</name></objectClass></objects>
    <interactions><interactionClass><name>HLAinteractionRoot</name><interactionClass>
      <name>Ping</name><transportation>HLAreliable</transportation><order>TimeStamp</order>
    </interactionClass></interactionClass></interactions></objectModel>)";

  struct End {
    hla::Mirror mirror;
    std::deque<hla::Act> up;
    std::deque<std::vector<hla::Act>> down;
    std::optional<hla::Act> answer;
  };

  void receive(End& end, hla::Act act) {
    if (act.verb == hla::Verb::mishap) throw std::logic_error(act.text + ": " + act.tag);
    if (act.verb == hla::Verb::answer || act.verb == hla::Verb::violation) end.answer = act;
    if (!end.mirror.receive(std::move(act))) return;
    end.up.push_back({.verb = hla::Verb::surrender});
    ++recalled;
  }

  void store(const std::string&, const std::string&, std::string_view) override {}
  std::string load(const std::string&, const std::string&) override { return {}; }

  Dice dice_;
  hla::Host host_{*this, *this};
  std::vector<End> ends_;
};

}  // namespace tactus::simulation
