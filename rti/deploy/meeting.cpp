#include "rti/deploy/meeting.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <chrono>
#include <cstring>
#include <fstream>
#include <set>
#include <thread>

#include "rti/federation/federation.hpp"
#include "rti/interruption.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

constexpr const char* kInvitation = "invitation";
constexpr const char* kSharing =
    "All hosts must share that folder, or else be given the RTI's address with --listen";

std::string answer_of(std::uint32_t rank) { return fmt::format("rank-{}", rank); }

// NFS remembers for long that a name is missing, but reads a folder anew when it is listed.
std::set<std::string> names_in(const fs::path& folder) {
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator each(folder, error); !error && each != end(each);
       each.increment(error))
    names.insert(each->path().filename());
  return names;
}

// False if the time is up.
template <class Condition>
bool poll_for(double seconds, Condition condition) {
  const auto until = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  for (std::chrono::milliseconds rest{2}; !condition() && interruption() == 0;) {
    if (std::chrono::steady_clock::now() >= until) return false;
    std::this_thread::sleep_for(rest);
    rest = std::min(2 * rest, std::chrono::milliseconds{100});
  }
  return true;
}

}  // namespace

Meeting::Meeting(const fs::path& parent, const Job& job, const std::string& subject, double timeout)
    : rank_(job.rank), timeout_(timeout) {
  const std::string text = job.id + '\n' + subject;
  folder_ =
      fs::absolute(parent) / fmt::format(".meeting-{:016x}", XXH3_64bits(text.data(), text.size()));
  if (rank_ != 0) return;
  std::error_code error;
  fs::remove_all(folder_, error);
  fs::create_directories(parent, error);
  if (mkdir(folder_.c_str(), 0700) == 0) return;
  throw Mistake(fmt::format("cannot make {}: {}. Name another folder with --out", folder_.string(),
                            error ? error.message() : std::strerror(errno)));
}

Meeting::~Meeting() {
  std::error_code ignored;
  if (rank_ == 0) fs::remove_all(folder_, ignored);
}

void Meeting::invite(const Invitation& invitation, std::uint32_t guests) {
  has_invited_ = true;
  const fs::path draft = folder_ / "draft";
  if (!(std::ofstream(draft) << invitation.address << '\n'
                             << invitation.run_folder.string() << std::flush)) {
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", draft.string(), std::strerror(errno)));
  }
  fs::rename(draft, folder_ / kInvitation);

  std::uint32_t missing = 1;
  const auto all_have_answered = [&] {
    const auto names = names_in(folder_);
    while (missing <= guests && names.contains(answer_of(missing))) ++missing;
    return missing > guests;
  };
  if (poll_for(timeout_, all_have_answered)) return;
  throw std::runtime_error(
      fmt::format("rank {} did not answer in {} within the join_timeout of {} s. {}", missing,
                  folder_.parent_path().string(), timeout_, kSharing));
}

std::optional<Invitation> Meeting::await_invitation() const {
  const auto has_come = [&] {
    return names_in(folder_.parent_path()).contains(folder_.filename()) &&
           names_in(folder_).contains(kInvitation);
  };
  if (!poll_for(timeout_, has_come)) {
    throw std::runtime_error(
        fmt::format("rank 0 left no address in {} within the join_timeout of {} s. {}",
                    folder_.parent_path().string(), timeout_, kSharing));
  }
  if (interruption() != 0) return std::nullopt;
  Invitation invitation;
  std::string run_folder;
  std::ifstream file(folder_ / kInvitation);
  std::getline(std::getline(file, invitation.address), run_folder, '\0');
  invitation.run_folder = run_folder;
  const std::ofstream answer(folder_ / answer_of(rank_));
  return invitation;
}

}  // namespace tactus::rti
