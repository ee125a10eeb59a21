#include "xml.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "fault.hpp"
#include "wording.hpp"

namespace tactus::fmu {

Xml::Xml(const std::filesystem::path& file) : name_(file.filename()) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  text_ = text.str();
  const pugi::xml_parse_result result = document_.load_buffer(text_.data(), text_.size());
  // Offsets count UTF-8, which for markup is UTF-16 less its zeros.
  text_.erase(std::remove(text_.begin(), text_.end(), '\0'), text_.end());
  if (!result) reject_at(result.offset, std::string("the XML is broken: ") + result.description());
}

void Xml::reject_at(std::ptrdiff_t offset, const std::string& cause) const {
  const std::string_view before =
      std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0));
  const auto line = std::count(before.begin(), before.end(), '\n') + 1;
  throw Fault(name_ + ":" + std::to_string(line) + ": " + cause);
}

void Xml::reject(pugi::xml_node node, const std::string& cause) const {
  reject_at(node.offset_debug(), cause);
}

void Xml::reject_attribute(pugi::xml_node node, const char* name, const std::string& wanted) const {
  reject(node, name + ("=" + in_quotes(word(node, name))) + " is not " + wanted);
}

std::string_view Xml::word(pugi::xml_node node, const char* name) {
  std::string_view text = node.attribute(name).value();
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::string Xml::required(pugi::xml_node node, const char* name) const {
  if (word(node, name).empty()) reject(node, std::string("<") + node.name() + "> has no " + name);
  return node.attribute(name).value();
}

bool Xml::flag(pugi::xml_node node, const char* name) const {
  return choice(node, name, false, {{"true", true}, {"false", false}, {"1", true}, {"0", false}});
}

}  // namespace tactus::fmu
