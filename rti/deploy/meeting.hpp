// Where the ranks of a job find its RTI: a private folder that all their hosts share.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "rti/deploy/job.hpp"

namespace tactus::rti {

struct Invitation {
  std::string address;  // Empty if there will be no run.
  std::filesystem::path run_folder;
};

class Meeting {
 public:
  // Ranks meet if they have the same `subject`. Rank 0 makes the folder, and removes it.
  Meeting(const std::filesystem::path& parent, const Job& job, const std::string& subject,
          double timeout);
  Meeting(const Meeting&) = delete;
  Meeting& operator=(const Meeting&) = delete;
  ~Meeting();

  std::filesystem::path keys() const { return folder_ / "keys"; }
  bool has_invited() const { return has_invited_; }

  // Both wait for the other side until the timeout, and then throw std::runtime_error. A signal
  // ends the wait.
  void invite(const Invitation& invitation, std::uint32_t guests);
  std::optional<Invitation> await_invitation() const;

 private:
  std::filesystem::path folder_;
  std::uint32_t rank_;
  double timeout_;
  bool has_invited_ = false;
};

}  // namespace tactus::rti
