// Converts between JSON and the federation's values.
#pragma once

#include <string>

#include "formats/json_reader.hpp"
#include "tactus/value.hpp"

namespace tactus::formats {

// Two spellings of one value give the same bytes, so the digest does not depend on the program's
// JSON library. An integer becomes a double only as a part of a complex number. What no simpler
// type holds is Type::json.
Value read_value(JsonReader& reader);

void append_value(std::string& out, ValueView value);

}  // namespace tactus::formats
