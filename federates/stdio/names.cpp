#include "names.hpp"

#include <algorithm>
#include <vector>

#include "json.hpp"

namespace tactus::stdio {

void Names::declare(const std::optional<std::map<std::string, std::string>>& units) {
  const std::vector<std::string> inputs = federate_.accept_all_inputs();
  if (!units) {
    federate_.allow_late_outputs();
    return;
  }
  declared_ = true;
  for (const auto& [name, unit] : *units) {
    topics_.emplace(name, federate_.output<Value>(name, unit));
    attributes_.emplace(name, federate_.attribute<Value>(name, unit));
    if (std::find(inputs.begin(), inputs.end(), name) != inputs.end()) {
      federate_.input<Value>(name, unit);
    }
  }
}

const Output<Value>& Names::topic(const std::string& name) {
  if (const auto known = topics_.find(name); known != topics_.end()) return known->second;
  check_new(name);
  return topics_.emplace(name, federate_.output<Value>(name)).first->second;
}

const Attribute<Value>& Names::attribute(const std::string& name) {
  if (const auto known = attributes_.find(name); known != attributes_.end()) return known->second;
  check_new(name);
  return attributes_.emplace(name, federate_.attribute<Value>(name)).first->second;
}

void Names::check_new(const std::string& name) const {
  if (!declared_) return;
  std::string list;
  for (const auto& topic : topics_) list += (list.empty() ? "\"" : ", \"") + topic.first + '"';
  throw BadAnswer('"' + excerpt(name) + "\" is not declared; the program declared " +
                  (list.empty() ? "no names" : list));
}

}  // namespace tactus::stdio
