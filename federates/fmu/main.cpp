// tactus-fmu: joins a federation on behalf of the FMU that the file names.
#include <tactus/federate.hpp>

#include <cstdio>
#include <exception>
#include <string>

#include "adapter.hpp"
#include "archive.hpp"
#include "fault.hpp"
#include "parameters.hpp"
#include "scratch_folder.hpp"

namespace tactus::fmu {
namespace {

double positive_option(Member& member, const char* name, double fallback) {
  const auto value = member.option<double>(name, fallback);
  if (!(value > 0)) member.reject_option(name, "must be above 0");
  return value;
}

Setup read_setup(Member& member, const Description& description,
                 const std::filesystem::path& folder) {
  Setup setup;
  setup.name = member.name();
  if (member.count() > 1) setup.name += "_" + std::to_string(member.index());
  setup.resources = folder / "resources";
  setup.tolerance = description.tolerance;
  if (member.option<Value>("tolerance", {}).type() != Type::null) {
    setup.tolerance = positive_option(member, "tolerance", 0);
  }
  if (const auto until = member.until()) setup.stop = seconds_of(member, *until);
  setup.event_mode = member.option("event_mode", true) && description.has_event_mode;
  setup.debug = member.option("debug", false);
  return setup;
}

// The run has its result by now, so a failure can only be logged.
void terminate(Simulation& simulation) {
  try {
    simulation.terminate();
  } catch (const Fault& fault) {
    std::fprintf(stderr, "%s\n", fault.what());
  }
}

void serve(Federate& federate, ScratchFolder& scratch) {
  const std::filesystem::path& folder = scratch.path();
  unpack(federate.file(), folder, positive_option(federate, "max_megabytes", 1000));
  Description description = read_description(folder);
  const Setup setup = read_setup(federate, description, folder);
  std::vector<Setting> parameters = read_parameters(federate, description);
  const Ports ports(federate, description, setup.event_mode);
  Library library(folder, description, federate.option<std::string>("python", "python3"));
  Simulation simulation(library, description, setup, std::move(parameters), ports.wanted());
  if (library.stands_alone()) scratch.remove();
  Adapter(federate, description, ports, simulation).run();
  terminate(simulation);
}

}  // namespace
}  // namespace tactus::fmu

int main() {
  try {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);  // What an FMU prints must outlast its crash.
    tactus::fmu::ScratchFolder scratch;
    auto federate = tactus::Federate::join();
    try {
      tactus::fmu::serve(federate, scratch);
    } catch (const tactus::fmu::Fault& fault) {
      federate.refuse(federate.file() + ": " + fault.what());
    }
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
