// The lines that the adapter sends to its program. Each is appended whole, with its newline.
#pragma once

#include <string>
#include <string_view>

#include "tactus/federate.hpp"

namespace tactus::stdio {

void append_start(std::string& out, Federate& federate);
void append_step(std::string& out, const Federate& federate);
void append_stop(std::string& out, const Federate& federate);
void append_save(std::string& out);
void append_restore(std::string& out, std::string_view state);

}  // namespace tactus::stdio
