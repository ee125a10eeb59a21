// `tactus new`: makes a project from one of the templates.
#include <fmt/core.h>

#include "rti/command/verbs.hpp"
#include "rti/embedded.hpp"
#include "rti/federation/schema.hpp"
#include "rti/launch/launcher.hpp"
#include "rti/launch/shell.hpp"
#include "rti/output/new_files.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

// The command is in libexec/tactus/ if it is installed, and else in a build folder's bin/.
std::string where_cmake_finds_tactus() {
  for (const char* way : {"..", "../.."}) {
    const auto prefix = std::filesystem::weakly_canonical(program_folder() / way);
    if (prefix == "/usr" || prefix == "/usr/local") break;
    if (std::filesystem::exists(prefix / "include/tactus"))
      return " -DCMAKE_PREFIX_PATH=" + shell_word(prefix);
  }
  return "";
}

}  // namespace

int make_project(const Options& options) {
  NewFiles files{{".gitignore", "build/\ndeploy/\nruns/\n"},
                 {"federation.schema.json", federation_schema()}};
  const std::string folder = "templates/" + options.subject + "/";
  for (const auto& [path, text] : embedded_files()) {
    if (path.starts_with(folder)) files.push_back({path.substr(folder.size()), std::string(text)});
  }
  write_files(options.out, files, false, "Nothing has been written. Name a new folder");
  std::string steps = "  cd " + shell_word(options.out.string()) + "\n";
  if (options.subject == "cpp")
    steps += fmt::format("  cmake -B build{} && cmake --build build\n", where_cmake_finds_tactus());
  print_note(fmt::format("Made {}. To run it:\n{}  tactus run federation.toml",
                         options.out.string(), steps));
  return 0;
}

}  // namespace tactus::rti
