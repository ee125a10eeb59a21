// Writes YAML for people to read, in which any text stays text.
#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace tactus::rti {

using Yaml = nlohmann::ordered_json;

// Of an object.
std::string to_yaml(const Yaml& document);

// Compose and Kubernetes both expand what follows a dollar sign, unless that is doubled.
std::string unexpanded(const std::string& text);
std::vector<std::string> unexpanded(std::vector<std::string> words);

}  // namespace tactus::rti
