// The part of an execution that serves HLA programs. They take part in the run through the gateway,
// which is a member like any other but lives in this process.
#include <fmt/core.h>

#include "protocols/check.hpp"
#include "rti/execution.hpp"
#include "rti/hla/programs.hpp"

namespace tactus::rti {
namespace {

// A protocol may step through empty windows for ever, and the wire must get its turn.
constexpr int kMostRounds = 256;

std::string objection_to_hla(const Federate& federate, const Process& process) {
  for (const char* key : {"step", "lookahead", "joins", "sync", "rollback"}) {
    if (federate.origins.contains(key)) return key;
  }
  if (!process.inputs.empty()) return "inputs";
  return process.parameters.empty() ? "" : "params";
}

}  // namespace

void Execution::open_gateway() {
  hla_ = std::make_shared<HlaPrograms>(roster_, server_);
  gateway_ = server_.add_local([this](const protocols::Message& message) {
    gateway_has_news_ = true;
    hla_->gateway().take(message);
  });
  protocols::Hello hello;
  hello.names = {kGateway};
  hello.token = options_.token;
  take({gateway_, hello, {}});
  take({gateway_, hla_->gateway().declaration(), {}});
}

void Execution::greet_hla(wire::Peer peer, const protocols::Hello& hello) {
  const Rank rank = roster_.find(hello.names.front()).front();
  const auto& [federate, process] = roster_[rank];
  std::string mistake;
  if (!hla_) {
    mistake = fmt::format(R"({}: federate "{}" is an HLA program, so [federation] needs fom = )"
                          "[...], with the modules whose classes the file reads, if any",
                          federate.origin, federate.name);
  } else if (const std::string key = objection_to_hla(federate, process); !key.empty()) {
    mistake = fmt::format(R"({}: federate "{}" is an HLA program, which takes no "{}" from the )"
                          "file. Remove it",
                          federate.origin_of(key), federate.name, key);
  }
  const bool first = membership_[rank].stage == Stage::joined;
  if (!mistake.empty()) {
    server_.send(peer, protocols::Refusal{mistake});
    return fail(mistake, {}, true);
  }
  hla_->admit(peer, rank);
  if (!first) return;
  protocols::Declaration declaration;
  declaration.bystander = true;
  declarations_[rank] = declaration;
  membership_.advance(rank, Stage::declared);
  membership_.advance(rank, Stage::left);
  if (membership_.ready_to_start()) start();
}

bool Execution::take_from_hla(wire::Arrival& arrival) {
  const auto rank = hla_ ? hla_->rank_of(arrival.peer) : std::nullopt;
  if (!rank) return false;
  try {
    if (!arrival.message) throw protocols::BrokenInvariant("a message came, and " + arrival.defect);
    if (const auto* complaint = std::get_if<protocols::Complaint>(&*arrival.message)) {
      note_hla_exit(*rank, "failed with " + complaint->message, false);
      return true;
    }
    if (const auto objection = hla_->desk().objection_to_names(arrival)) {
      fail(fmt::format("{} was turned away: {}", roster_.list({*rank}), *objection), {*rank});
      return true;
    }
    const bool leaves = std::holds_alternative<protocols::Farewell>(*arrival.message);
    hla_->take(arrival.peer, std::move(*arrival.message));
    if (leaves) note_disconnection(*rank);
  } catch (const protocols::BrokenInvariant& error) {
    fail(fmt::format("{} broke the protocol: {}", roster_.list({*rank}), error.what()), {*rank});
  }
  return true;
}

void Execution::note_disconnection(Rank rank) {
  if (!is_launched(rank) && !hla_->is_connected(rank)) hla_->finish(rank);
}

void Execution::serve_hla() {
  for (int round = 0; round < kMostRounds; ++round) {
    gateway_has_news_ = false;
    if (auto message = hla_->settle()) {
      take({gateway_, std::move(message), {}});
      gateway_has_news_ = true;
    }
    hla_->send_mail();
    if (const auto& overflow = hla_->gateway().overflow(); overflow && !end_)
      fail(overflow->second + ", or raise the receiver's memory_limit",
           {hla_->rank_at(overflow->first)});
    if (std::exchange(requests_pending_, false) && !end_) advance_time();
    if (!gateway_has_news_) return;
  }
}

void Execution::probe_hla() {
  for (const auto& [rank, joined] : hla_->find_lost()) {
    if (joined) lost_at_.emplace(rank, watched_at_);
    if (!joined) note_disconnection(rank);
  }
}

void Execution::note_hla_exit(Rank rank, const std::string& cause, bool clean) {
  if (end_) return;
  if (!clean && !roster_[rank].federate.optional) return fail_for_exit(rank, cause);
  if (!clean) warn_of_loss(rank, cause);
  hla_->finish(rank);
}

// The standard has no other way to tell a federate that its run is over.
void Execution::dismiss_hla() {
  for (const Rank rank : hla_->unfinished()) result_.cut_off.push_back(roster_[rank].process.name);
  const std::string time = federation_.resolution.text(end_->time);
  hla_->dismiss_all(end_->status == protocols::Status::failed
                        ? "the run has failed: " + end_->error
                        : fmt::format("the run has ended at {} ({})", time, to_text(end_->status)));
  if (std::exchange(told_hla_, true)) return;
  for (const std::string& doubt : hla_->doubts()) result_.note_unrepeatable(doubt);
  if (end_->status != protocols::Status::quiescent) return;
  if (auto warning = hla_->gateway().overreach()) result_.warnings.push_back(std::move(*warning));
}

}  // namespace tactus::rti
