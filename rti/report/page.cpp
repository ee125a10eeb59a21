#include "rti/report/page.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "rti/embedded.hpp"

namespace tactus::rti {

// In JSON a "<" can only be in a string, where it may be escaped. Nothing can then end the element.
std::string page_with(const std::string& findings) {
  const auto file = [](const std::string& name) { return embedded_file("report/page/" + name); };
  std::string scripts;
  for (const char* name : {"dygraph.min.js", "basics.js", "measures.js", "plots.js", "profile.js",
                           "graph.js", "live.js", "main.js"}) {
    const std::string_view script = file(name);
    scripts +=
        fmt::format("<script>\n{}\n</script>\n", script.substr(0, script.find("//# source")));
  }
  return fmt::format(fmt::runtime(file("page.html")), fmt::arg("style", file("page.css")),
                     fmt::arg("findings", absl::StrReplaceAll(findings, {{"<", "\\u003c"}})),
                     fmt::arg("scripts", scripts));
}

bool is_page(std::string_view text) {
  return text.substr(0, 1000).find(R"(<meta name="generator" content="Tactus">)") !=
         std::string::npos;
}

}  // namespace tactus::rti
