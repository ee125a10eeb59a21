// Spells an FMU's units so that the RTI can convert them.
#pragma once

#include <map>
#include <string>

#include "xml.hpp"

namespace tactus::fmu {

// An FMU may call a unit anything, and defines it by SI base units. A name that can be read only
// one way is kept, since people read it too. Any other gives way to its definition.
class Units {
 public:
  explicit Units(const Xml& xml);

  // A relative quantity, such as a difference of temperatures, ignores the offset.
  std::string spelling(const std::string& name, bool is_relative) const;

 private:
  const Xml& xml_;
  std::map<std::string, pugi::xml_node> definitions_;
};

}  // namespace tactus::fmu
