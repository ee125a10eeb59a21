// The JSON of what is observed, for those who put it into a larger document.
#pragma once

#include <nlohmann/json.hpp>

#include "rti/observation/profile.hpp"

namespace tactus::rti {

using Json = nlohmann::ordered_json;

// A federate's text may hold any bytes.
inline std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

// Without its progress, which is long.
Json json_of(const Profile& profile);

}  // namespace tactus::rti
