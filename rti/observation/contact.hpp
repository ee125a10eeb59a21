// How an observer finds a run: by a file in its folder, which is there while the run goes on.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace tactus::rti {

struct Contact {
  std::string address;
  std::string token{};
  std::filesystem::path keys{};
  std::filesystem::path run_folder{};  // If it was found there.
};

// Only the run's own user can read it. A kill leaves the file, but not the lock on it.
class ContactFile {
 public:
  // A run that cannot write it goes on without.
  ContactFile(const std::filesystem::path& run_folder, const Contact& contact);
  ContactFile(const ContactFile&) = delete;
  ContactFile& operator=(const ContactFile&) = delete;
  ~ContactFile();

  // For a run that no longer answers, though its processes and its results may not be finished.
  void withdraw() const;

 private:
  std::filesystem::path path_;
  int descriptor_;
};

bool is_going_on(const std::filesystem::path& run_folder);
// False if its RTI was killed.
bool is_withdrawn(const Contact& contact);

// None unless a run answers there.
std::optional<Contact> contact_in(const std::filesystem::path& run_folder);

// The folder of a run that is going on: `named`, or the only such run in it. By default it looks
// under runs/. Throws Mistake.
std::filesystem::path find_live_run(const std::filesystem::path& named);

}  // namespace tactus::rti
