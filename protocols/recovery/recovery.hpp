// Keeps a run's journal, takes its checkpoints, and brings lost members back. It stands between the
// members and the coordinator.
#pragma once

#include <optional>
#include <vector>

#include "protocols/coordinator/coordinator.hpp"
#include "protocols/recovery/catch_up.hpp"
#include "protocols/recovery/past.hpp"
#include "protocols/recovery/rerun.hpp"

namespace tactus::protocols {

// A process that catches up is hidden from the coordinator, which only sees a member that takes
// long over its next request. To resume a run is to lose all its members at once.
//
// Checkpoints are taken while the whole run is held between two instants, so that nothing is on its
// way and each stands alone.
class Recovery {
 public:
  // What a process is sent to begin with.
  struct Beginning {
    Start start;
    std::optional<Recap> recap;
  };
  // What becomes of a request.
  struct Outcome {
    bool counts = true;  // It is for the coordinator.
    std::optional<Recap> recap;
  };

  // `period` is the least time between checkpoints. If there is a `past`, the journal has been
  // rewound to it, and the coordinator has had no request yet.
  Recovery(Coordinator& coordinator, Journal& journal, Seconds period, Past past = {});

  // Of the earlier run.
  bool had_dropped(Rank rank) const { return members_[rank].dropped; }
  bool had_started(Rank rank) const { return members_[rank].started.has_value(); }

  // These three throw Difference. A late member has been admitted by now.
  Beginning start(Declaration declaration, Start start);
  Beginning start_again(Rank rank, Declaration declaration);
  Outcome on_request(Rank rank, Request& request);

  void on_checkpoint(Rank rank, Checkpoint checkpoint);
  // Its process has died, and another will `start_again`.
  void lose(Rank rank);
  // In place of the coordinator's own.
  void drop(Rank rank);
  // From its loss or its start until its first request that counts.
  bool is_away(Rank rank) const { return members_[rank].catch_up.has_value(); }
  const Start& start_of(Rank rank) const { return members_[rank].started.value().start; }

  // Call the first before each decision. If the coordinator `is_held` after one, see to it that all
  // else about the `mark` would outlast a power cut, call the second, and decide again.
  void plan(Seconds now);
  void save(Seconds now);

  // Notes how far the run has come, and returns that instant.
  Ticks mark();
  // The same at the run's end.
  Ticks close();

  std::uint64_t checkpoints() const { return checkpoints_; }

 private:
  struct Member {
    std::optional<entry::Started> started;
    bool dropped = false;
    Tag known = kStartUp;  // Its calls below this have been committed and reported.
    Ticks saved = kBeforeTime;
    bool owes_checkpoint = false;
    bool idles = false;  // It had resigned before the journal's last segment began.
    std::optional<CatchUp> catch_up;
    Rerun rerun;
    Effort lost;  // That of its earlier processes.
  };

  void prepare_catch_up(Rank rank);
  Beginning begin(Rank rank);
  Outcome follow_catch_up(Rank rank, Request& request);
  void record(Rank rank, Request& request);
  Ticks reach() const;
  void write_mark(std::vector<Tag> horizons);
  void begin_saving();
  void finish_saving(Seconds now, bool may_cut);
  bool cuts() const { return coordinator_.hold() != coordinator_.until(); }

  Coordinator& coordinator_;
  Journal& journal_;
  Seconds period_;
  std::vector<Member> members_;
  Ticks resumed_after_;
  Ticks marked_;
  std::size_t unmarked_bytes_ = 0;

  bool anyone_saves_ = false;
  std::optional<Seconds> due_at_;
  Ticks last_held_ = kBeforeTime;
  std::optional<Seconds> saving_since_;
  std::uint64_t checkpoints_ = 0;
};

}  // namespace tactus::protocols
