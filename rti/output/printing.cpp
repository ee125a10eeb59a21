#include "rti/output/printing.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "rti/output/printable.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {

void print_out(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void print_note(const std::string& line) { std::fputs((printable(line) + "\n").c_str(), stderr); }

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) print_note("warning: " + warning);
}

void print_troubles(const Result& result, const std::filesystem::path& folder) {
  constexpr std::size_t kMostLogs = 3;
  print_warnings({result.warnings.begin() + result.warnings_shown, result.warnings.end()});
  if (!result.error.empty()) print_note("error: " + result.error);
  if (folder.empty()) return;
  for (std::size_t index = 0; index < std::min(result.blamed.size(), kMostLogs); ++index) {
    std::fputs(end_of_log(log_of(folder, result.blamed[index]), result.error).c_str(), stderr);
  }
  if (result.warnings.size() > result.warnings_shown || !result.blamed.empty()) {
    print_note("The logs are in " + log_of(folder, "").parent_path().string());
  }
}

int print_result(const Result& result, bool json, const std::filesystem::path& folder) {
  print_troubles(result, folder);
  if (json) {
    print_out(to_json(result) + "\n");
  } else if (result.status != protocols::Status::failed || !result.measures.empty()) {
    print_out(to_text(result));
  }
  return result.exit_status();
}

}  // namespace tactus::rti
