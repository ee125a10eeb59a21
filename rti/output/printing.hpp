// What the command prints. Results go to standard output, and all else to standard error.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "rti/output/result.hpp"

namespace tactus::rti {

void print_out(const std::string& text);
void print_note(const std::string& line);
void print_warnings(const std::vector<std::string>& warnings);

// The warnings, the error, and the end of the logs in `folder` that tell more about it.
void print_troubles(const Result& result, const std::filesystem::path& folder);

// Prints all of a result, and returns its exit status.
int print_result(const Result& result, bool json, const std::filesystem::path& folder = {});

}  // namespace tactus::rti
