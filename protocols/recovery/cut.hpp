// Takes out of a journal what checkpoints have made needless.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "protocols/recovery/journal.hpp"

namespace tactus::protocols {

// Gives `keep` what is left of a segment, which ends with the mark of its checkpoints.
void cut_segment(Journal::Reader& segment, const Cut& cut,
                 const std::function<void(const Entry&)>& keep);

// Follows a journal's changes. Of a slot that is not remembered it keeps the last value alone.
class Sieve {
 public:
  explicit Sieve(std::set<std::uint32_t> remembered) : remembered_(std::move(remembered)) {}

  // Takes the others out.
  void take_from(entry::Sent& sent);
  void pass(const entry::Mark& mark);
  // Of the decided instants, in no order.
  std::map<Rank, std::vector<Change>> last_values() const;

 private:
  std::set<std::uint32_t> remembered_;
  std::vector<std::pair<Rank, Change>> undecided_;
  std::map<std::pair<std::uint32_t, std::uint64_t>, std::pair<Rank, Change>> last_;
};

}  // namespace tactus::protocols
