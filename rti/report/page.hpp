// The page on a run: one file of HTML that needs nothing else.
#pragma once

#include <string>
#include <string_view>

namespace tactus::rti {

// With "null" for findings, it asks the server that it came from.
std::string page_with(const std::string& findings);
bool is_page(std::string_view text);

}  // namespace tactus::rti
