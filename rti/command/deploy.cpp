// `tactus deploy`: writes what a scheduler needs to run a federation.
#include <fmt/core.h>

#include <fstream>
#include <set>

#include "protocols/wire/keys.hpp"
#include "rti/command/verbs.hpp"
#include "rti/deploy/schedulers.hpp"
#include "rti/launch/shell.hpp"
#include "rti/output/printing.hpp"
#include "rti/processes.hpp"
#include "rti/routing/conversions.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

constexpr const char* kRemedy = "Give --force to replace it, or another folder with --out";
// A cluster may have to find room for a pod, and pull its image.
constexpr double kTimeToSchedule = 600;

fs::path whole_path(const fs::path& path) {
  const fs::path whole = fs::weakly_canonical(fs::absolute(path));
  return whole.has_filename() ? whole : whole.parent_path();
}

Plan plan_for(const Options& options, const Roster& roster, const fs::path& out) {
  const Federation& federation = roster.federation();
  Plan plan;
  plan.label = label_for(federation.name);
  plan.out = whole_path(out);
  plan.shared = options.shared.empty() ? federation.folder : whole_path(options.shared);
  if (!is_within(federation.folder, plan.shared)) {
    throw Mistake(fmt::format("--share {}: it does not hold {}", options.shared.string(),
                              options.file.string()));
  }
  plan.file = (federation.folder / options.file.filename()).lexically_relative(plan.shared);
  plan.image = options.image.empty() ? "tactus:" TACTUS_VERSION : options.image;
  for (const Override& each : options.overrides)
    plan.settings.push_back("--set=" + each.key + "=" + each.value);
  plan.digest = options.digest;
  plan.add_containers(roster, options.per_process);
  return plan;
}

// The images may have them, so these are only warnings.
void warn_of_files_outside(const Plan& plan, const Roster& roster) {
  std::set<std::string> warnings;
  const auto look_at = [&](const std::string& word, const Origin& origin) {
    std::error_code error;
    const fs::path file = fs::canonical(roster.federation().folder / word, error);
    if (word.empty() || error || is_within(file, "/usr") || is_within(file, "/dev")) return;
    if (is_within(file, plan.shared) && !word.starts_with('/')) return;
    warnings.insert(fmt::format(
        R"({}: containers will not find "{}", unless their image has it. They see only {}, at )"
        "another path; --share names a wider folder",
        origin, word, plan.shared.string()));
  };
  look_at(plan.file.filename(), plan.file.filename());
  for (const Rank rank : roster.everyone()) {
    const auto& [federate, process] = roster[rank];
    for (const std::string& word : process.command) look_at(word, federate.origin_of("command"));
    look_at(process.file, federate.origin_of("file"));
  }
  print_warnings({warnings.begin(), warnings.end()});
}

// Only the project's own keys are hidden from its containers.
void warn_of_other_keys(const Plan& plan) {
  std::error_code error;
  for (fs::recursive_directory_iterator each(plan.shared,
                                             fs::directory_options::skip_permission_denied, error);
       !error && each != end(each); each.increment(error)) {
    const fs::path& file = each->path();
    if ((file.extension() != ".key" && file.filename() != "secret.yaml") ||
        is_within(file, plan.out / "keys"))
      continue;
    return print_warnings({fmt::format("every container can read {}. Keep keys outside {}",
                                       file.string(), plan.shared.string())});
  }
}

// The file may be the user's, so it is only added to.
void hide_from_git(const fs::path& folder, const std::string& name) {
  const fs::path file = folder / ".gitignore";
  const std::string text = "\n" + (fs::exists(file) ? contents_of(file) : "");
  if ((text + "\n").find("\n" + name + "\n") != std::string::npos) return;
  if (!(std::ofstream(file, std::ios::app) << (text.ends_with('\n') ? "" : "\n") << name << '\n'
                                           << std::flush))
    throw Mistake(fmt::format("cannot write {}", file.string()));
}

bool has_keys_for(const fs::path& folder, const std::vector<std::string>& federates) {
  try {
    for (const std::string& name : federates) wire::read_keys(folder, wire::holder_for(name));
    wire::read_keys(folder, wire::kRtiHolder);
    return true;
  } catch (const wire::KeyError&) {
    return false;
  }
}

void provide_keys(const fs::path& folder, const Roster& roster, bool replaces) {
  if (has_keys_for(folder, roster.federates())) return;
  NewFiles files;
  for (auto& [holder, text] : wire::new_keys(roster.federates()))
    files.push_back({holder + ".key", std::move(text), 0600});
  write_files(folder, files, replaces, kRemedy);
}

}  // namespace

int deploy(const Options& options, const Roster& roster) {
  require_commands(roster);
  check_units(roster.federation());
  check_expressions(roster.federation());
  const fs::path out = options.out.empty() ? fs::path("deploy") / options.subject : options.out;
  Plan plan = plan_for(options, roster, out);
  std::string next;
  if (options.subject == "slurm") {
    write_files(out, slurm_script(plan, roster, options.replications), options.force, kRemedy);
    next = "sbatch run.sbatch";
  } else if (options.subject == "compose") {
    write_files(out, compose_project(plan), options.force, kRemedy);
    for (const char* name : {"keys/", "results/"}) hide_from_git(out, name);
    provide_keys(out / "keys", roster, options.force);
    fs::create_directories(out / "results");  // Or else Docker would make it, for root.
    warn_of_files_outside(plan, roster);
    warn_of_other_keys(plan);
    next = "docker compose up";
  } else {
    if (options.folder_in_image.is_relative() && !options.folder_in_image.empty())
      throw Mistake("--folder-in-image needs an absolute path");
    if (roster.federation().join_timeout < kTimeToSchedule)
      plan.settings.push_back(fmt::format("--set=federation.join_timeout={}", kTimeToSchedule));
    write_files(out, kubernetes_objects(plan, roster, options.folder_in_image), options.force,
                kRemedy);
    hide_from_git(out, "secret.yaml");
    if (options.folder_in_image.empty()) warn_of_files_outside(plan, roster);
    next = "kubectl apply -f .";
  }
  if (!roster.federation().pauses.empty() && options.replications == 0) {
    print_warnings(
        {"the run will wait for `tactus continue` where `pause` under [stop] holds. "
         "--set 'stop.pause=[]' takes that out"});
  }
  print_note(fmt::format("Wrote {}. To run it:\n  cd {} && {}", out.string(),
                         shell_word(out.string()), next));
  return 0;
}

}  // namespace tactus::rti
