// Reads an XML file and its attributes, and says at which line something is wrong.
#pragma once

#include <pugixml.hpp>

#include <charconv>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace tactus::fmu {

// Every function throws Fault for what is malformed.
class Xml {
 public:
  explicit Xml(const std::filesystem::path& file);

  pugi::xml_node root() const { return document_.document_element(); }
  [[noreturn]] void reject(pugi::xml_node node, const std::string& cause) const;

  // Without the white space around it, and empty if it is absent.
  static std::string_view word(pugi::xml_node node, const char* name);
  std::string required(pugi::xml_node node, const char* name) const;
  bool flag(pugi::xml_node node, const char* name) const;

  template <class T>
  std::optional<T> number(pugi::xml_node node, const char* name) const {
    std::string_view text = word(node, name);
    if (text.empty()) return std::nullopt;
    if (text.front() == '+') text.remove_prefix(1);
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc{} && end == text.data() + text.size()) return value;
    // Tools round the greatest double up when they write it as a bound.
    if (std::is_floating_point_v<T> && error == std::errc::result_out_of_range) return std::nullopt;
    reject_attribute(node, name, std::is_floating_point_v<T> ? "a number" : "a valid integer");
  }

  template <class T>
  T choice(pugi::xml_node node, const char* name, T fallback,
           std::initializer_list<std::pair<std::string_view, T>> choices) const {
    const std::string_view text = word(node, name);
    if (text.empty()) return fallback;
    std::string known;
    for (const auto& [spelling, meaning] : choices) {
      if (spelling == text) return meaning;
      known.append(known.empty() ? "one of " : ", ").append(spelling);
    }
    reject_attribute(node, name, known);
  }

 private:
  [[noreturn]] void reject_at(std::ptrdiff_t offset, const std::string& cause) const;
  [[noreturn]] void reject_attribute(pugi::xml_node node, const char* name,
                                     const std::string& wanted) const;

  std::string name_;
  std::string text_;
  pugi::xml_document document_;
};

}  // namespace tactus::fmu
