#include "rti/deploy/plan.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <set>

namespace tactus::rti {
namespace {

// Two labels and a number must fit into the 63 letters of a host's name.
constexpr std::size_t kLongestLabel = 28;
// A killed RTI is resumed this often, and each time needs every federate anew.
constexpr std::uint32_t kResumes = 3;

}  // namespace

std::string label_for(const std::string& name) {
  std::string label;
  for (const char each : name) {
    if (absl::ascii_isalnum(each)) {
      label += absl::ascii_tolower(each);
    } else if (!label.empty() && label.back() != '-') {
      label += '-';
    }
  }
  if (label.empty() || absl::ascii_isdigit(label.front())) label.insert(0, "f");
  label.resize(std::min(label.size(), kLongestLabel));
  if (label.back() == '-') label.pop_back();
  return label;
}

bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder) {
  return *path.lexically_relative(folder).begin() != "..";
}

void Plan::add_containers(const Roster& roster, bool per_process) {
  restarts = roster.federation().journal ? kResumes : 0;
  std::set<std::string> taken{kRti};
  for (const Rank rank : roster.everyone()) {
    const auto& [federate, process] = roster[rank];
    if (!per_process && process.index > 0) continue;
    const std::string& name = per_process ? process.name : federate.name;
    std::string unique = label_for(name);
    for (int number = 2; !taken.insert(unique).second; ++number)
      unique = fmt::format("{}-{}", label_for(name), number);
    containers.push_back({unique, name, federate.name,
                          federate.image.empty() ? image : federate.image,
                          restarts + federate.restart});
  }
}

std::vector<std::string> Plan::words_of_rti(const std::filesystem::path& folder,
                                            const std::string& key) const {
  std::vector<std::string> words{"rti", folder / file,
                                 fmt::format("--listen=tcp://0.0.0.0:{}", kPort), "--keys=" + key,
                                 "--runs=/results"};
  if (digest) words.emplace_back("--digest");
  words.insert(words.end(), settings.begin(), settings.end());
  return words;
}

std::vector<std::string> Plan::words_of(const Container& container,
                                        const std::filesystem::path& folder,
                                        const std::string& host, const std::string& key) const {
  std::vector<std::string> words{"join",          folder / file,
                                 container.joins, fmt::format("--rti=tcp://{}:{}", host, kPort),
                                 "--keys=" + key, "--stay"};
  words.insert(words.end(), settings.begin(), settings.end());
  return words;
}

}  // namespace tactus::rti
