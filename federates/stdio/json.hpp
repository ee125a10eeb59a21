// The parts of formats/ in which the line protocol is read and written.
#pragma once

#include "formats/json_reader.hpp"
#include "formats/json_value.hpp"
#include "formats/json_writer.hpp"
#include "formats/utf8.hpp"

namespace tactus::stdio {

// An answer that is not JSON, or not what the protocol allows. The text is the cause alone.
using BadAnswer = formats::BadJson;

using formats::append_string;
using formats::append_value;
using formats::excerpt;
using formats::is_utf8;
using formats::JsonKind;
using formats::JsonReader;
using formats::read_value;
using formats::repaired;

}  // namespace tactus::stdio
