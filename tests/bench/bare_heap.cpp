// The bare heap: the bundled phold model in one loop over a binary heap, with the same random
// streams. Prints its events, their checksum, the longest delay and the seconds taken.
//
//   bare-heap UNTIL LOOKAHEAD
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iomanip>
#include <iostream>
#include <queue>
#include <vector>

#include "protocols/engine/digest.hpp"
#include "tactus/random.hpp"

namespace {

constexpr std::uint32_t kEntities = 1024;
constexpr double kRemote = 0.25;
constexpr double kTicksPerSecond = 1e9;

struct Event {
  std::int64_t time;
  std::uint64_t entity;
  std::uint64_t trail;

  bool operator>(const Event& other) const { return time > other.time; }
};

struct Node {
  tactus::Random random;
  std::uint32_t checksum = 0;
  double longest_delay = 0;

  double delay(double lookahead) { return lookahead + random.exponential(1 - lookahead); }
};

std::int64_t ticks(double seconds) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative, and llround is slower.
  return static_cast<std::int64_t>(seconds * kTicksPerSecond + 0.5);
}

}  // namespace

int main(int count, char** words) {
  if (count != 3) return 2;
  const auto until = ticks(std::strtod(words[1], nullptr));
  const double lookahead = std::strtod(words[2], nullptr);
  const auto began = std::chrono::steady_clock::now();
  std::vector<Node> nodes;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> heap;
  for (std::uint32_t entity = 0; entity < kEntities; ++entity) {
    nodes.push_back({tactus::Random(tactus::protocols::stream_key(1, "phold", "node", entity))});
    for (std::uint64_t ball = 0; ball < 16; ++ball)
      heap.push({ticks(nodes.back().delay(lookahead)), entity, ball});
  }

  std::uint64_t events = 0;
  for (; heap.top().time <= until; ++events) {
    Event event = heap.top();
    heap.pop();
    Node& node = nodes[event.entity];
    event.trail = event.trail * 6364136223846793005U + event.entity + 1;
    node.checksum = node.checksum * 31 + static_cast<std::uint32_t>(event.trail >> 32);
    const double delay = node.delay(lookahead);
    node.longest_delay = std::max(node.longest_delay, delay);
    event.time += ticks(delay);
    if (node.random.uniform() < kRemote) event.entity = node.random.below(kEntities);
    heap.push(event);
  }

  std::uint64_t checksum = 0;
  double longest_delay = 0;
  for (const Node& node : nodes) {
    checksum += node.checksum;
    longest_delay = std::max(longest_delay, node.longest_delay);
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
  std::cout << std::setprecision(17) << events << ' ' << checksum << ' ' << longest_delay << ' '
            << seconds.count() << '\n';
}
