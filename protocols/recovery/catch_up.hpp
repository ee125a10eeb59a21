// Takes a new process through an old one's past: it is given the same events, and must answer the
// same. What it sends and sets meanwhile goes nowhere.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "protocols/coordinator/retainer.hpp"
#include "protocols/recovery/difference.hpp"
#include "protocols/recovery/journal.hpp"

namespace tactus::protocols {

// Throws Difference unless the declaration is that of the process before, and can read the
// checkpoint of that time, if any.
void require_same(const entry::Started& before, Declaration declaration, Ticks saved);

// It reads from one mark to the next for each recap, so it holds little of the journal at a time.
class CatchUp {
 public:
  struct Course {
    Rank rank = 0;
    Ticks start{};              // Of the process.
    Ticks saved = kBeforeTime;  // The time of the checkpoint to begin with, if any.
    Tag known = kStartUp;       // The journal holds all that calls below this have done.
    Tag goal = kStartUp;        // It runs the calls below this, which is not less.
    bool may_fail = false;
  };

  CatchUp(Course course, std::unique_ptr<Journal::Reader> reader);

  // The first recap, or the one that answers a waiting request. Throws Difference.
  Recap next();
  // For each request until the last recap is out. Takes out what the journal has already.
  void take(Request& request);
  // In place of `next`, if the process has resigned. Throws Difference.
  void finish();

  bool is_over() const { return over_; }

 private:
  using Letters = std::map<LetterName, Letter>;

  // False at the journal's end.
  bool read_to_mark(Recap& recap);
  void read(entry::Sent& sent);
  void file(Letters& letters, Rank peer, const Batch& batch) const;
  void forget_after(Ticks time);
  void hand_over(Recap& recap, bool all);
  void compare(Letter now);
  void compare(Change now);
  void throw_first_difference(Tag below);
  void note(Tag call, Difference::Subject subject);

  Course course_;
  std::unique_ptr<Journal::Reader> reader_;  // Null once it has been read to its end.
  Letters given_;
  std::optional<Retainer> retainer_;  // For what came before a late start.
  Letters sent_;
  std::map<std::pair<std::uint32_t, std::uint64_t>, std::deque<Change>> set_;
  bool restored_ = false;
  Ticks decided_ = kBeforeTime;
  Tag horizon_ = kStartUp;
  std::optional<Difference> first_;
  bool over_ = false;
};

}  // namespace tactus::protocols
