#include "netlist.hpp"

#include <algorithm>
#include <cctype>
#include <set>

namespace tactus::spice {
namespace {

// The federation says what is run and what is kept.
bool is_analysis_or_output(const std::string& keyword) {
  static const std::set<std::string> kKeywords{".ac",    ".backanno", ".dc",    ".disto", ".four",
                                               ".meas",  ".measure",  ".noise", ".op",    ".plot",
                                               ".print", ".probe",    ".pss",   ".pz",    ".save",
                                               ".sens",  ".sp",       ".tf",    ".title", ".width"};
  return kKeywords.count(keyword) != 0;
}

Transient transient_of(const Card& card, const std::vector<std::string>& words) {
  Transient transient{{}, false, card.place};
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (lower(words[at]) == "uic") {
      transient.uic = true;
    } else {
      transient.times.push_back(words[at]);
    }
  }
  // LTspice takes the stop alone.
  if (transient.times.size() == 1) transient.times.insert(transient.times.begin(), "0");
  if (transient.times.empty() || transient.times.size() > 4) {
    throw Mistake(card.place + ": write .tran STEP STOP [START [MAX]] [uic]");
  }
  return transient;
}

// The word before each `=` that is no part of a comparison.
std::vector<std::string> assigned_names(const std::string& text) {
  std::vector<std::string> names;
  for (auto at = text.find('='); at != text.npos; at = text.find('=', at + 1)) {
    const std::size_t end = text.find_last_not_of(' ', at - 1) + 1;
    std::size_t start = end;
    while (std::isalnum(static_cast<unsigned char>(text[start - 1])) || text[start - 1] == '_') {
      --start;
    }
    if (start > 1 && start < end && text[at + 1] != '=') {
      names.push_back(text.substr(start, end - start));
    }
  }
  return names;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

// Mistakes that ngspice passes over, misreads or crashes on.
void check(const Card& card, const std::vector<std::string>& words) {
  const std::string keyword = lower(words[0]);
  const std::string start = card.place + ": " + words[0];
  const char kind = keyword[0];
  const bool is_passive = kind == 'r' || kind == 'c' || kind == 'l';
  const bool is_source = kind == 'v' || kind == 'i';
  if (kind != '.' && (kind < 'a' || kind > 'z')) {
    throw Mistake(start + " is neither an element nor a directive");
  }
  if (is_source && words.size() < 3) throw Mistake(start + " needs two nodes");
  if (is_passive && words.size() < 4) throw Mistake(start + " needs two nodes and a value");
  if (keyword == ".model" && words.size() < 3) throw Mistake(start + " needs a name and a type");
  if (keyword == ".subckt" && words.size() < 2) throw Mistake(start + " needs a name");
  if ((is_passive || is_source) && words.size() > 3) {
    const std::string& value = words[words.size() > 4 && lower(words[3]) == "dc" ? 4 : 3];
    const std::size_t comma = value.find_first_not_of("-0123456789");
    if (comma != value.npos && value[comma] == ',' && is_digit(value[comma + 1])) {
      throw Mistake(start + " has the value " + value + ". Write a decimal point, and no comma");
    }
  }
}

// ngspice crashes on a source that has both `external` and a DC value.
std::string without_external(const std::vector<std::string>& words) {
  std::string text = words[0];
  bool has_value = false;
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (at > 2 && lower(words[at]) == "external") continue;
    text += ' ' + words[at];
    has_value = has_value || (at > 2 && lower(words[at]) != "dc");
  }
  return has_value ? text : text + " 0";
}

}  // namespace

Netlist Netlist::read(const std::string& file) {
  Netlist netlist;
  netlist.file = file;
  std::optional<Transient> commanded;
  std::optional<std::string> open_control;
  std::vector<std::string> open_subcircuits;
  for (Card& card : read_cards(file)) {
    const std::vector<std::string> words = words_of(card.text);
    const std::string keyword = lower(words[0]);
    if (open_control) {
      if (keyword == ".endc") open_control.reset();
      if (keyword == "tran" && words.size() > 2 && !commanded) {
        commanded = transient_of(card, words);
      }
    } else if (keyword == ".control") {
      open_control = card.place;
    } else if (keyword == ".tran") {
      netlist.transient = transient_of(card, words);
    } else if (!is_analysis_or_output(keyword)) {
      check(card, words);
      const char kind = keyword[0];
      if (keyword == ".subckt") open_subcircuits.push_back(card.place);
      if (keyword == ".ends") {
        if (open_subcircuits.empty()) throw Mistake(card.place + ": .ends closes no .subckt");
        open_subcircuits.pop_back();
      }
      if (kind == 'v' || kind == 'i') card.text = without_external(words);
      netlist.has_lossy_line = netlist.has_lossy_line || kind == 'o';
      if (open_subcircuits.empty() && kind != '.') {
        netlist.elements.push_back({words[0], kind, netlist.cards.size()});
      }
      if (open_subcircuits.empty() && keyword == ".param") {
        for (auto& name : assigned_names(card.text)) {
          netlist.parameters.push_back({std::move(name), card.place});
        }
      }
      netlist.cards.push_back(std::move(card));
    }
  }
  if (open_control) throw Mistake(*open_control + ": .control has no .endc");
  if (!open_subcircuits.empty()) throw Mistake(open_subcircuits.back() + ": .subckt has no .ends");
  if (netlist.elements.empty()) {
    throw Mistake(file + ": it has no elements. The first line of a netlist is its title");
  }
  if (!netlist.transient) netlist.transient = commanded;
  return netlist;
}

// Of two definitions, ngspice keeps the last.
void Netlist::set_parameter(const std::string& name, const std::string& expression) {
  const auto own = std::find_if(parameters.begin(), parameters.end(),
                                [&](const Card& each) { return lower(each.text) == lower(name); });
  cards.push_back({".param " + name + "={" + expression + '}', own->place});
}

void Netlist::make_external(const Element& source) {
  const std::vector<std::string> words = words_of(cards[source.card].text);
  cards[source.card].text = words[0] + ' ' + words[1] + ' ' + words[2] + " external";
}

}  // namespace tactus::spice
