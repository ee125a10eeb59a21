#include "rti/observation/profiler.hpp"

#include <algorithm>
#include <tuple>

#include "rti/federation/graph.hpp"

namespace tactus::rti {
namespace {

constexpr protocols::Seconds kShortestPeriod = 1e-3;
// A sample takes some 10 ns for each member and link, so this keeps it to one percent.
constexpr protocols::Seconds kPeriodForEachLink = 2e-6;
constexpr std::size_t kMostMilestones = 200;
// Of the links that bound for this much of the worst one's time, the shortest is to blame.
constexpr double kLikeTheWorst = 0.2;

}  // namespace

Profiler::Profiler(const Roster& roster, const protocols::Coordinator& coordinator)
    : roster_(roster),
      coordinator_(coordinator),
      critical_(roster.size()),
      receivers_(roster.size()) {
  std::size_t links = roster.size();
  for (Rank rank = 0; rank < roster.size(); ++rank)
    links += coordinator.ledger()[rank].predecessors.size();
  period_ = std::max(kShortestPeriod, kPeriodForEachLink * links);
}

void Profiler::sample(Seconds now) {
  const protocols::Ledger& ledger = coordinator_.ledger();
  const Seconds lasted = now - std::exchange(sampled_at_, now);
  // Processes do not count their start-up as work.
  if (ledger.gvt() == start_up_at(ledger.start()) || coordinator_.is_paused()) return;
  next_sample_ = now + period_;
  seconds_ += lasted;
  const std::vector<Rank> hindmost = hindmost_at_work(ledger);
  for (const Rank rank : hindmost) critical_[rank] += lasted / hindmost.size();
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    Receiver& receiver = receivers_[rank];
    receiver.is_due = true;
    const protocols::Account& account = ledger[rank];
    const bool is_done =
        account.next == protocols::kNever || account.next.time > coordinator_.until();
    if (!account.present() || account.away || is_done) continue;
    receiver.engaged += lasted;
    auto place = binding_link(ledger, rank);
    if (!place && !has_outlived_permit(ledger, rank)) place = receiver.ends_permit;
    if (place) receiver.bounded[*place] += lasted;
  }
  note_progress();
}

void Profiler::note_progress() {
  if (!progress_.empty() && seconds_ < progress_.back().seconds + between_milestones_) return;
  progress_.push_back({seconds_, roster_.federation().resolution.seconds(coordinator_.progress())});
  if (progress_.size() < kMostMilestones) return;
  between_milestones_ = 2 * seconds_ / kMostMilestones;
  std::vector<Profile::Milestone> fewer;
  for (const Profile::Milestone& each : progress_) {
    if (fewer.empty() || each.seconds >= fewer.back().seconds + between_milestones_)
      fewer.push_back(each);
  }
  progress_ = std::move(fewer);
}

// A sender on no cycle can run ahead, so the lookahead of its link matters less.
std::optional<Profile::Link> Profiler::limiting_link(const std::vector<Seconds>& waited) const {
  struct Shares {
    protocols::Ticks lookahead{};
    double bounded = 0;
    double blocked = 0;  // The part of that in which the receiver can have waited.
  };
  const Federation& federation = roster_.federation();
  std::map<std::pair<std::size_t, std::size_t>, Shares> links;
  const auto place_of = [&](Rank rank) -> std::size_t {
    return &roster_[rank].federate - federation.federates.data();
  };
  double worst = 0;
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    Seconds by_all = 0;
    for (const auto& [place, bounded] : receivers_[rank].bounded) by_all += bounded;
    for (const auto& [place, bounded] : receivers_[rank].bounded) {
      const protocols::Link& link = coordinator_.ledger()[rank].predecessors[place];
      const double share = bounded / seconds_ / roster_[rank].federate.processes.size();
      Shares& shares = links[{place_of(link.peer), place_of(rank)}];
      shares.lookahead = link.lookahead;
      shares.bounded += share;
      shares.blocked += waited[rank] < by_all ? share * waited[rank] / by_all : share;
      worst = std::max(worst, shares.bounded);
    }
  }
  std::erase_if(links,
                [&](const auto& each) { return each.second.bounded < kLikeTheWorst * worst; });
  if (links.empty()) return std::nullopt;
  const auto components = find_components(federation.federates.size(), edges_of(federation));
  const auto& [ends, found] = *std::ranges::min_element(links, {}, [&](const auto& each) {
    const bool on_cycle = components[each.first.first] == components[each.first.second];
    return std::tuple(!on_cycle, each.second.lookahead, -each.second.blocked);
  });
  return Profile::Link{federation.federates[ends.first].name,
                       federation.federates[ends.second].name,
                       federation.resolution.exact(found.lookahead), found.blocked};
}

Profile Profiler::profile(absl::FunctionRef<Seconds(Rank)> unreported) const {
  Profile profile{seconds_, roster_.federation().realtime > 0, {}, {}, progress_};
  if (std::ranges::none_of(critical_, [](Seconds each) { return each > 0; })) return profile;
  profile.progress.push_back(
      {seconds_, roster_.federation().resolution.seconds(coordinator_.progress())});
  std::vector<Seconds> waited(roster_.size());
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    const protocols::Account& account = coordinator_.ledger()[rank];
    if (account.terms.bystander) continue;
    const protocols::Effort& effort = account.effort;
    const double busy = std::min((effort.busy + unreported(rank)) / seconds_, 1.0);
    const double undone = effort.undone / std::max<double>(effort.committed + effort.undone, 1);
    profile.processes.push_back({roster_[rank].process.name, busy * (1 - undone), busy * undone,
                                 critical_[rank] / seconds_});
    waited[rank] = std::max(receivers_[rank].engaged - busy * seconds_, 0.0);
  }
  profile.limiting_link = limiting_link(waited);
  std::ranges::stable_sort(profile.processes, std::greater{}, &Profile::Process::critical);
  return profile;
}

}  // namespace tactus::rti
