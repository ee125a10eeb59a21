// The topics and attributes of a program: those that it declares, or else any that it uses.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "tactus/federate.hpp"

namespace tactus::stdio {

class Names {
 public:
  explicit Names(Federate& federate) : federate_(federate) {}

  // Call it once, during start-up, with the names and units of the answer to "start" if it has any.
  void declare(const std::optional<std::map<std::string, std::string>>& units);

  // These throw BadAnswer for a name that should have been declared.
  const Output<Value>& topic(const std::string& name);
  const Attribute<Value>& attribute(const std::string& name);

 private:
  void check_new(const std::string& name) const;

  Federate& federate_;
  bool declared_ = false;
  std::map<std::string, Output<Value>> topics_;
  std::map<std::string, Attribute<Value>> attributes_;
};

}  // namespace tactus::stdio
