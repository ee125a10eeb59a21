#include "rti/output/run_folder.hpp"

#include <absl/strings/ascii.h>
#include <fmt/chrono.h>

#include <algorithm>
#include <deque>
#include <fstream>

#include "rti/federation/federation.hpp"
#include "rti/output/printable.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// Making the folder of logs is what claims a run's folder, so two runs cannot both get it.
bool claim(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  const bool made = !error && !fs::exists(results_of(folder), error) &&
                    !fs::exists(summary_of(folder), error) &&
                    fs::create_directory(folder / "logs", error);
  if (error) {
    throw Mistake(fmt::format("cannot make the run's folder {}: {}. Name another with --out",
                              folder.string(), error.message()));
  }
  return made;
}

fs::path claim_new(const fs::path& parent, const std::string& federation) {
  std::string stem = federation.substr(0, 60);
  std::ranges::replace_if(stem, [](char each) { return !absl::ascii_isalnum(each); }, '_');
  stem += fmt::format("-{:%Y%m%d-%H%M%S}", fmt::localtime(std::time(nullptr)));
  for (int attempt = 1;; ++attempt) {
    const auto folder = parent / (attempt == 1 ? stem : fmt::format("{}-{}", stem, attempt));
    if (claim(folder)) return fs::absolute(folder);
  }
}

}  // namespace

fs::path make_run_folder(const fs::path& wanted, const std::string& federation) {
  if (!wanted.empty()) {
    if (claim(wanted)) return fs::absolute(wanted);
    throw Mistake(
        fmt::format("--out {}: it holds an earlier run, which is never overwritten. Name "
                    "another folder, or remove that one",
                    wanted.string()));
  }
  return claim_new("runs", federation);
}

fs::path add_run_folder(const fs::path& runs, const std::string& federation) {
  fs::path folder = claim_new(runs, federation);
  // Renaming replaces a link at once, and never a folder.
  const fs::path link = folder / "latest";
  std::error_code error;
  fs::create_symlink(folder.filename(), link, error);
  if (!error) fs::rename(link, latest_of(runs), error);
  if (!error) return folder;
  throw Mistake(fmt::format("--runs {}: cannot make the link {}: {}", runs.string(),
                            latest_of(runs).string(), error.message()));
}

fs::path latest_of(const fs::path& runs) { return runs / "latest"; }

std::vector<fs::path> run_folders_in(const fs::path& top) {
  constexpr int kDeepest = 2;  // A job array has a folder of runs for each replication.
  std::error_code error;
  if (fs::exists(results_of(top), error)) return {top};
  std::vector<fs::path> folders;
  for (fs::recursive_directory_iterator each(top, fs::directory_options::skip_permission_denied,
                                             error);
       !error && each != end(each); each.increment(error)) {
    std::error_code unknown;
    const bool is_run = !each->is_symlink(unknown) && fs::exists(results_of(*each), unknown);
    if (is_run) folders.push_back(*each);
    if (is_run || each.depth() == kDeepest) each.disable_recursion_pending();
  }
  std::ranges::sort(folders);
  return folders;
}

fs::path results_of(const fs::path& folder) { return folder / "results.sqlite"; }

fs::path summary_of(const fs::path& folder) { return folder / "summary.csv"; }

fs::path log_of(const fs::path& folder, const std::string& process) {
  return folder / "logs" / (process + ".log");
}

fs::path times_of(const fs::path& log) {
  return log.parent_path() / ("." + log.stem().string() + ".times");
}

std::string end_of_log(const fs::path& log, const std::string& error) {
  constexpr std::streamoff kMostBytes = 8192;
  constexpr std::size_t kMostLines = 20;
  std::ifstream file(log, std::ios::ate);
  file.seekg(std::max<std::streamoff>(0, std::streamoff(file.tellg()) - kMostBytes));
  std::deque<std::string> lines;
  for (std::string line; std::getline(file, line);) {
    if (!error.empty() && line.ends_with(error)) continue;
    lines.push_back(printable(std::move(line)));
    if (lines.size() > kMostLines) lines.pop_front();
  }
  std::string text = lines.empty() ? "" : fmt::format("The end of {}:\n", log.string());
  for (const std::string& line : lines) text += "  | " + line + "\n";
  return text;
}

}  // namespace tactus::rti
