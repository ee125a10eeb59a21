#include "protocols/monitor/inquiry.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

// One to work on, and the next on its way.
constexpr std::size_t kDepth = 2;
constexpr std::size_t kMostRemembered = 1024;
constexpr std::size_t kMostRememberedBytes = std::size_t{16} << 20;

template <class T>
void append_bytes(std::string& key, const T* values, std::size_t count = 1) {
  key.append(reinterpret_cast<const char*>(values), count * sizeof(T));
}

std::string key_of(std::size_t function, const Question& question) {
  std::string key;
  append_bytes(key, &function);
  for (const AttributeValue& argument : question.arguments) {
    key += static_cast<char>(argument.index());
    if (const auto* number = std::get_if<double>(&argument)) append_bytes(key, number);
    if (const auto* vector = std::get_if<std::vector<double>>(&argument)) {
      const std::size_t size = vector->size();
      append_bytes(key, &size);
      if (size > 0) append_bytes(key, vector->data(), size);
    }
  }
  return key;
}

}  // namespace

void Inquiry::add_function(const std::vector<Rank>& workers) {
  Function& function = functions_.emplace_back();
  for (const Rank rank : workers) function.workers.push_back({rank, {}});
}

Inquiry::Ticket Inquiry::ask(std::size_t function, Question question, bool guess) {
  std::string key = key_of(function, question);
  if (const auto found = remembered_.find(key); found != remembered_.end()) {
    if (!guess && std::exchange(found->second->guessed, false)) ++counts_.guessed_right;
    return found->second;
  }
  auto ticket = std::make_shared<Ruling>();
  ticket->guessed = guess;
  remember(std::move(key), ticket);
  ++counts_.asked;
  ++waiting_;
  functions_[function].waiting.emplace_back(ticket, std::move(question));
  hand_out(functions_[function]);
  return ticket;
}

void Inquiry::remember(std::string key, const Ticket& ticket) {
  for (; remembered_.size() >= kMostRemembered || remembered_bytes_ > kMostRememberedBytes;
       oldest_first_.pop_front()) {
    remembered_bytes_ -= oldest_first_.front()->size();
    remembered_.erase(remembered_.find(*oldest_first_.front()));
  }
  remembered_bytes_ += key.size();
  oldest_first_.push_back(&remembered_.emplace(std::move(key), ticket).first->first);
}

void Inquiry::hand_out(Function& function) {
  for (; !function.waiting.empty(); function.waiting.pop_front(), --waiting_) {
    if (function.workers.empty()) {
      function.waiting.front().first->answer = {{}, "no worker is left, since " + function.loss};
      continue;
    }
    Worker& worker = *std::ranges::min_element(
        function.workers, {}, [](const Worker& each) { return each.asked.size(); });
    if (worker.asked.size() >= kDepth) return;
    outgoing_.push_back({worker.rank, function.waiting.front().second});
    worker.asked.push_back(std::move(function.waiting.front()));
  }
}

void Inquiry::on_answer(Rank worker, Answer answer) {
  for (Function& function : functions_) {
    const auto found = std::ranges::find(function.workers, worker, &Worker::rank);
    if (found == function.workers.end() || found->asked.empty()) continue;
    found->asked.front().first->answer = std::move(answer);
    found->asked.pop_front();
    return hand_out(function);
  }
  broken("an answer follows a question");
}

bool Inquiry::lose(Rank worker, const std::string& cause) {
  for (Function& function : functions_) {
    const auto found = std::ranges::find(function.workers, worker, &Worker::rank);
    if (found == function.workers.end() || found->asked.empty()) continue;
    found->asked.front().first->answer = {{}, cause};
    waiting_ += found->asked.size() - 1;
    function.waiting.insert(function.waiting.begin(), found->asked.begin() + 1, found->asked.end());
    function.workers.erase(found);
    function.loss = cause;
    hand_out(function);
    return true;
  }
  return false;
}

bool Inquiry::has_room(std::size_t function) const {
  return std::ranges::any_of(functions_[function].workers,
                             [](const Worker& worker) { return worker.asked.size() < kDepth; });
}

std::vector<Rank> Inquiry::busy_workers() const {
  std::vector<Rank> ranks;
  for (const Function& function : functions_) {
    for (const Worker& worker : function.workers) {
      if (!worker.asked.empty()) ranks.push_back(worker.rank);
    }
  }
  return ranks;
}

}  // namespace tactus::protocols
