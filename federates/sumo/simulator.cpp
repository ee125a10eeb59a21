#include "simulator.hpp"

#include <libsumo/libsumo.h>
#include <pugixml.hpp>

#include <cmath>
#include <cstdio>
#include <iostream>
#include <sstream>
#include <utility>
#include <vector>

namespace tactus::sumo {
namespace {

using libsumo::Simulation;

constexpr std::size_t kErrorBytesKept = 600;

std::int64_t milliseconds(double seconds) { return std::llround(seconds * 1000); }

}  // namespace

Simulator::Listener::Listener() : log_(std::cerr.rdbuf(this)) {}
Simulator::Listener::~Listener() { std::cerr.rdbuf(log_); }

int Simulator::Listener::overflow(int letter) {
  if (letter == traits_type::eof()) return 0;
  line_ += static_cast<char>(letter);
  if (letter != '\n') return letter;
  std::fputs(line_.c_str(), stderr);
  line_.pop_back();
  // An error goes on in indented lines, such as " In file 'a.xml'".
  const std::string_view mark = "Error:";
  const bool starts = line_.rfind(mark, 0) == 0;
  in_error_ = starts || (in_error_ && line_.rfind(' ', 0) == 0);
  if (in_error_ && errors.size() < kErrorBytesKept)
    errors += line_.substr(starts ? mark.size() : 0);
  line_.clear();
  return letter;
}

Simulator::Simulator(std::string configuration, Options options, int seed)
    : configuration_(std::move(configuration)) {
  pugi::xml_document document;
  const bool is_xml = document.load_file(configuration_.c_str());  // If not, SUMO says where.
  const std::string root = document.document_element().name();
  if (root == "net" || root == "routes" || root == "additional") {
    throw Mistake(configuration_ + ": it holds <" + root + ">. `file` must be a .sumocfg");
  }
  // SUMO leaves out this check of its own when remote-port is given.
  if (is_xml && options.count("net-file") == 0 && !document.select_node("//net-file|//net|//n")) {
    throw Mistake(configuration_ + ": it names no net-file");
  }
  // Once it is loaded, SUMO no longer tells a seed that was given from its default.
  if (!document.select_node("//seed | //srand")) options.emplace("seed", std::to_string(seed));
  options.emplace("no-step-log", "true");
  options.insert(fixed_options().begin(), fixed_options().end());
  std::vector<std::string> words{"--configuration-file", configuration_};
  for (const auto& [name, value] : options) {
    words.emplace_back("--").append(name).append("=").append(value);
  }
  try {
    Simulation::load(words);
    if (!Simulation::isLoaded()) throw Mistake("Its options ask for no simulation.");
  } catch (const std::exception& error) {
    throw_errors("SUMO cannot load it", error);
  }
  listener_.errors.clear();
}

Simulator::~Simulator() {
  try {
    close();
  } catch (const Mistake& mistake) {
    std::fprintf(stderr, "%s\n", mistake.what());
  }
}

Options Simulator::known_options() {
  std::stringstream text;
  std::streambuf* log = std::cout.rdbuf(text.rdbuf());
  Simulation::load({"--save-template", "stdout"});
  std::cout.rdbuf(log);
  pugi::xml_document document;
  document.load(text);
  Options known;
  for (const pugi::xpath_node& each : document.select_nodes("//*[@value]")) {
    const std::string name = known[each.node().name()] = each.node().name();
    std::istringstream synonyms(each.node().attribute("synonymes").value());
    for (std::string synonym; synonyms >> synonym;) known[synonym] = name;
  }
  return known;
}

// Validation would fetch schemas from the web.
const Options& Simulator::fixed_options() {
  static const Options kOptions{{"xml-validation", "never"},
                                {"xml-validation.net", "never"},
                                {"xml-validation.routes", "never"},
                                {"random", "false"},
                                {"remote-port", "0"}};
  return kOptions;
}

void Simulator::step() {
  try {
    Simulation::step();
  } catch (const std::exception& error) {
    throw_errors("SUMO cannot go on", error);
  }
  listener_.errors.clear();
}

void Simulator::close() {
  try {
    if (Simulation::isLoaded()) Simulation::close();
  } catch (const std::exception& error) {
    throw_errors("SUMO cannot finish its output", error);
  }
}

std::int64_t Simulator::time() const { return milliseconds(Simulation::getTime()); }
std::int64_t Simulator::step_length() const { return milliseconds(Simulation::getDeltaT()); }
bool Simulator::has_end() const { return Simulation::getEndTime() >= 0; }
bool Simulator::is_empty() const { return Simulation::getMinExpectedNumber() == 0; }

bool Simulator::at_end() const {
  return has_end() && time() >= milliseconds(Simulation::getEndTime());
}

void Simulator::throw_errors(const std::string& summary, const std::exception& error) const {
  std::string said = listener_.errors;
  std::string thrown = error.what();
  for (std::size_t at = 0; (at = thrown.find('\n', at)) != thrown.npos;) thrown.erase(at, 1);
  if (said.empty() || (thrown != "Process Error" && said.find(thrown) == said.npos)) {
    said += ' ' + thrown;
  }
  said.erase(said.find_last_not_of(". ") + 1);
  throw Mistake(configuration_ + ": " + summary + ':' + said);
}

}  // namespace tactus::sumo
