// The unit of incremental evaluation: one node of an expression, with its values and their changes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "protocols/termination/value.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols::expressions {

// A set of instance numbers that allocates only when it is widened. It starts full.
class InstanceSet {
 public:
  explicit InstanceSet(std::size_t instances) { widen(instances); }

  // The new instances are members.
  void widen(std::size_t instances) {
    const std::size_t known = members_.size();
    members_.resize(instances);
    contains_.resize(instances);
    for (std::size_t instance = known; instance < instances; ++instance) insert(instance);
  }

  bool empty() const { return size_ == 0; }

  void insert(std::size_t instance) {
    if (contains_[instance] == Member::yes) return;
    contains_[instance] = Member::yes;
    members_[size_++] = instance;
  }

  // Calls `visit` for each member, in no order that may be relied on, and empties the set.
  template <typename Visit>
  void drain(Visit visit) {
    while (size_ > 0) {
      const std::size_t instance = members_[--size_];
      contains_[instance] = Member::no;
      visit(instance);
    }
  }

 private:
  enum class Member : std::uint8_t { no, yes };

  std::vector<std::size_t> members_;
  std::vector<Member> contains_;
  std::size_t size_ = 0;
};

struct Shape {
  std::size_t width = 1;
  bool grows = false;  // Its kind is creatable. A cell widens when it finds that its operand has.
};

// Cells form a tree. Each has one value for every instance of a kind, or a single value that all
// instances share. Changes wait in a cell until its parent asks, so a part of the tree that nobody
// reads costs nothing. What a cell then works out follows from its operands' present values alone,
// so it does not matter when or how often it is read.
class Cell {
 public:
  explicit Cell(Shape shape = {})
      : values_(shape.width), changes_(shape.width), grows_(shape.grows) {}
  Cell(const Cell&) = delete;
  Cell& operator=(const Cell&) = delete;
  virtual ~Cell() = default;

  // Brings the values up to the instant `now`, which has been closed.
  virtual void refresh(Ticks now) = 0;

  std::size_t width() const { return values_.size(); }
  Shape shape() const { return {width(), grows_}; }
  bool is_shared() const { return width() == 1 && !grows_; }
  const Value& at(std::size_t instance) const { return values_[instance]; }
  // The instances whose values may have changed since the parent last drained this.
  InstanceSet& changes() { return changes_; }

 protected:
  // The new instances are unknown. False if there are none.
  bool widen(std::size_t instances) {
    if (instances <= width()) return false;
    values_.resize(instances);
    changes_.widen(instances);
    return true;
  }

  void store(std::size_t instance, double number) {
    if (identical(values_[instance].number(), number)) return;
    values_[instance].assign(number);
    changes_.insert(instance);
  }

  void store(std::size_t instance, const Value& value) {
    if (values_[instance].same_as(value)) return;
    values_[instance].assign(value);
    changes_.insert(instance);
  }

 private:
  std::vector<Value> values_;
  InstanceSet changes_;
  bool grows_;
};

using CellPointer = std::unique_ptr<Cell>;

// A cell that remembers the past. It alone reads its operand, and only at the close of an instant.
class Recorder : public Cell {
 public:
  using Cell::Cell;

  // Takes note of the instant `now`, after the recorders below it have. Returns the next instant
  // that it must be shown even if nothing is set, or kEndOfTime.
  virtual Ticks record(Ticks now) = 0;
};

// A cell that is given its values from outside: a constant, an attribute or the instances' numbers.
class Source final : public Cell {
 public:
  using Cell::Cell;
  using Cell::store;
  using Cell::widen;

  void refresh(Ticks /*now*/) override {}
};

}  // namespace tactus::protocols::expressions
