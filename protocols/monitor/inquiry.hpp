// Spreads the questions for users' functions over their workers, and remembers the answers.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/messages/watching.hpp"

namespace tactus::protocols {

struct AddressedQuestion {
  Rank worker;
  Question question;
};

// A function's value depends on its arguments alone, so no question is asked twice in a row, and an
// answer to a guess is as good as any.
class Inquiry {
 public:
  struct Ruling {
    std::optional<Answer> answer;
    bool guessed = false;  // Nothing but a guess has asked for it so far.
  };
  using Ticket = std::shared_ptr<Ruling>;

  struct Counts {
    std::uint64_t asked = 0;
    std::uint64_t guessed_right = 0;
  };

  // Functions are numbered in the order of these calls.
  void add_function(const std::vector<Rank>& workers);

  Ticket ask(std::size_t function, Question question, bool guess);
  void on_answer(Rank worker, Answer answer);
  // The worker has died. That is an error for the question that it was on, and the others take its
  // place. False if it was on none.
  bool lose(Rank worker, const std::string& cause);
  std::vector<AddressedQuestion> take_questions() { return std::exchange(outgoing_, {}); }

  // Whether a question would go out at once.
  bool has_room(std::size_t function) const;
  bool is_backed_up() const { return waiting_ > 0; }
  std::vector<Rank> busy_workers() const;
  const Counts& counts() const { return counts_; }

 private:
  using Queue = std::deque<std::pair<Ticket, Question>>;
  struct Worker {
    Rank rank;
    Queue asked;
  };
  struct Function {
    std::vector<Worker> workers;
    Queue waiting;
    std::string loss;  // Why the last worker has gone.
  };

  void hand_out(Function& function);
  void remember(std::string key, const Ticket& ticket);

  std::vector<Function> functions_;
  std::size_t waiting_ = 0;
  std::vector<AddressedQuestion> outgoing_;
  std::unordered_map<std::string, Ticket> remembered_;
  std::deque<const std::string*> oldest_first_;
  std::size_t remembered_bytes_ = 0;
  Counts counts_;
};

}  // namespace tactus::protocols
