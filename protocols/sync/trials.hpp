// Measures a run in windows of the wall clock, and tries a challenger against the way that it is
// being run. The measure is the rate at which calls commit, as in Srinivasan and Reynolds, "Elastic
// Time", section 8.
#pragma once

#include <cstdint>
#include <optional>

#include "protocols/ledger/ledger.hpp"

namespace tactus::protocols {

// What all members did in a stretch of the run.
struct Reading {
  Seconds wall = 0;
  double ticks = 0;  // By which GVT rose.
  double grants = 0;
  double committed = 0;
  double undone = 0;
  Seconds busy = 0;
  Seconds paused = 0;

  static Reading so_far(const Ledger& ledger);
  Reading since(const Reading& earlier) const;

  double rate() const { return (committed + 1) / wall; }
  double share_undone() const { return undone / (committed + undone + 1); }
};

// One window says little on a machine that does other things, or of a model that changes. So the
// two take turns, each of the challenger's windows is held against those on either side, and a
// small difference takes more turns than a great one.
class Trials {
 public:
  enum class News : std::uint8_t {
    none,
    window,  // The holder has been measured, and no trial is on. One may begin now.
    won,     // By the challenger, which is the holder from now on.
    lost,
  };

  // Call it at every decision.
  News follow(const Ledger& ledger);
  // The challenger wins if its rate is more than `bar` times the holder's. So many of its windows
  // as it has `grace` do not count if most calls in them are undone: it is still tuning itself.
  void begin(const Ledger& ledger, double bar, int grace = 0);
  // Drops any trial, and the window that is open.
  void abandon(const Ledger& ledger);

  bool challengers_turn() const { return stage_ == Stage::challenging; }
  // The holder's last window.
  const Reading& holder() const { return holder_; }
  // Of the last trial: the challenger's rate over the holder's, and the time that it had.
  double ratio() const;
  Seconds length() const { return length_; }

 private:
  enum class Stage : std::uint8_t { holding, challenging, confirming };

  std::optional<Reading> read(const Ledger& ledger);
  void change_over(const Ledger& ledger, Stage stage);
  News conclude(const Ledger& ledger, bool won);

  Stage stage_ = Stage::holding;
  std::optional<Reading> opened_;  // None until the last change has had its effect.
  std::optional<Seconds> due_;     // The next look at the ledger.

  Reading holder_;
  Reading challenger_;
  double bar_ = 1;
  double evidence_ = 0;  // A sum of logarithms of ratios.
  int turns_ = 0;
  int grace_ = 0;
  Seconds length_ = 0;
};

}  // namespace tactus::protocols
