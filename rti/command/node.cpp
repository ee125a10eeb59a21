// `tactus node`: one rank of a job. Rank 0 is the RTI, and the others share the processes.
#include <fmt/core.h>

#include "protocols/wire/keys.hpp"
#include "rti/command/verbs.hpp"
#include "rti/deploy/meeting.hpp"
#include "rti/interruption.hpp"
#include "rti/launch/jobs.hpp"
#include "rti/output/printing.hpp"
#include "rti/processes.hpp"

namespace tactus::rti {
namespace {

// The ranks after these have nothing to do.
std::uint32_t working_ranks(const Job& job, const Roster& roster) {
  return std::min<std::uint32_t>(job.size - 1, roster.everyone().size());
}

// Neighbours stay together, since schedulers fill one host after another. Each list is of one
// federate, whose key it takes.
std::vector<std::vector<Rank>> share_of(const Job& job, const Roster& roster) {
  const std::vector<Rank> all = roster.everyone();
  const std::size_t workers = working_ranks(job, roster);
  std::vector<std::vector<Rank>> share;
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (1 + index * workers / all.size() != job.rank) continue;
    if (share.empty() || &roster[share.back().front()].federate != &roster[all[index]].federate)
      share.emplace_back();
    share.back().push_back(all[index]);
  }
  return share;
}

Meeting meeting_of(const Options& options, const Job& job, const Federation& federation) {
  const std::filesystem::path& named = options.runs.empty() ? options.out : options.runs;
  return {named.empty() ? "runs" : named, job, federation.text, federation.join_timeout};
}

int lead(Options options, const Roster& roster, const Job& job) {
  if (!options.address.empty()) return begin_or_resume(options, roster, host);
  Meeting meeting = meeting_of(options, job, roster.federation());
  const std::uint32_t guests = working_ranks(job, roster);
  const auto cancel = [&] {
    try {
      if (!meeting.has_invited()) meeting.invite({}, guests);
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the cause matters more.
    }
  };
  try {
    options.address = wire::private_address();
    if (!job.on_one_host || roster.federation().transport == Transport::tcp) {
      options.address = "tcp://0.0.0.0:0";
      wire::make_keys(options.keys = meeting.keys(), roster.federates());
    }
    const auto summon = [&](const std::string& address, const std::filesystem::path& folder) {
      meeting.invite({wire::at_host(address, wire::host_name()), folder}, guests);
    };
    return begin_or_resume(options, roster,
                           [&](const Options& given, const Roster& cast, EarlierRun* earlier) {
                             return host_for(given, cast, earlier, summon);
                           });
  } catch (const std::exception&) {
    cancel();
    throw;
  }
}

// Standard output is rank 0's.
template <class Work>
int status_of(const Job& job, Work work) {
  const auto say = [&](const std::exception& error, int status) {
    print_note(fmt::format("error: rank {}: {}", job.rank, error.what()));
    return status;
  };
  try {
    return work();
  } catch (const Mistake& mistake) {
    return say(mistake, 2);
  } catch (const wire::AddressError& mistake) {
    return say(mistake, 2);
  } catch (const std::exception& error) {
    return say(error, 1);
  }
}

int assist(Options options, const Roster& roster, const Job& job) {
  const auto share = share_of(job, roster);
  if (share.empty()) return 0;
  std::filesystem::path run_folder;
  if (options.address.empty()) {
    const Meeting meeting = meeting_of(options, job, roster.federation());
    const auto invitation = meeting.await_invitation();
    if (!invitation || invitation->address.empty()) return 0;
    options.address = invitation->address;
    run_folder = invitation->run_folder;
    if (wire::is_tcp(options.address)) options.keys = meeting.keys();
  }
  options.stay = true;
  int worst = 0;
  const auto work = [&](std::size_t index) {
    const int status =
        status_of(job, [&] { return join_with(options, roster, share[index], run_folder); });
    return std::string(1, static_cast<char>(status));
  };
  const auto done = [&](std::size_t, const std::string& status, const std::string& cause) {
    if (status.empty()) print_note(fmt::format("error: rank {}: a launcher {}", job.rank, cause));
    worst = std::max<int>(worst, status.empty() ? 1 : static_cast<unsigned char>(status.front()));
    return true;
  };
  run_jobs({share.size(), share.size(), work, done, interruption});
  return worst;
}

}  // namespace

int be_node(const Options& options) {
  const auto job = Job::of_this_process();
  if (!job) {
    throw Mistake(
        "`tactus node` is one rank of a job, and no rank is set. Start it with mpirun or srun, or "
        "use `tactus run`");
  }
  Job::hide_from_children();
  const auto act = [&] {
    const Federation federation = read_federation(options.file, options.overrides);
    const Roster roster(federation);
    require_commands(roster);
    if (job->size == 1) return begin_or_resume(options, roster, run);
    return job->rank == 0 ? lead(options, roster, *job) : assist(options, roster, *job);
  };
  return job->rank == 0 ? act() : status_of(*job, act);
}

}  // namespace tactus::rti
