// `tactus report` and `tactus ui`: the page on a run, as a file and live.
#include <fmt/core.h>

#include <map>

#include "rti/command/verbs.hpp"
#include "rti/observation/contact.hpp"
#include "rti/output/database.hpp"
#include "rti/output/new_files.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/report/findings.hpp"
#include "rti/report/live_page.hpp"
#include "rti/report/page.hpp"

namespace tactus::rti {
namespace {

void require_one_federation(const std::string& named,
                            const std::vector<std::filesystem::path>& folders) {
  std::map<std::string, std::string> last_of;
  for (const std::filesystem::path& folder : folders) {
    if (const auto heading = Database::heading_in(results_of(folder)))
      last_of[heading->name] = folder;
  }
  if (last_of.size() <= 1) return;
  throw Mistake(
      fmt::format("{} holds runs of {} federations. Name the runs that you want, such as {}", named,
                  last_of.size(), last_of.begin()->second));
}

}  // namespace

int report(const Options& options) {
  std::vector<std::filesystem::path> folders;
  for (const std::string& named : options.paths) {
    const auto found = run_folders_in(named);
    if (found.empty()) throw Mistake(fmt::format("there is no run in {}", named));
    require_one_federation(named, found);
    folders.insert(folders.end(), found.begin(), found.end());
  }
  const std::filesystem::path file =
      options.out.empty() ? std::filesystem::path(options.paths.front()) / "report.html"
                          : options.out;
  std::error_code unknown;
  const bool replaces =
      std::filesystem::is_regular_file(file, unknown) && is_page(contents_of(file));
  write_files(file.parent_path(), {{file.filename(), page_with(dump(Findings(folders).read()))}},
              replaces, "It is not a report, so name another file with --out");
  print_out(file.string() + "\n");
  return 0;
}

int serve_page(const Options& options) {
  serve_page_of(find_live_run(options.file), options.port);
  return 0;
}

}  // namespace tactus::rti
