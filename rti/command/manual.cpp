// The manual page, from the definitions of the command line and of the federation file.
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "rti/command/help.hpp"
#include "rti/command/options.hpp"
#include "rti/federation/keys.hpp"

namespace tactus::rti {
namespace {

constexpr const char* kEnding = R"(.SH ENVIRONMENT
A federate that is started by hand reads these.
.TP
.B TACTUS_RTI
The address of the RTI.
.TP
.B TACTUS_FEDERATE
Its own name.
.TP
.B TACTUS_KEYS
Its file of keys.
.TP
.B TACTUS_JOIN_TIMEOUT
How long it waits for the RTI.
.SH EXIT STATUS
0 for a finished run, 1 for a failed one, 2 for a mistake in the call or the file, and 128+N after
signal N.
.SH SEE ALSO
The manual is in
.I share/doc/tactus
and the examples are in
.IR share/tactus/federates ,
both under the prefix at which Tactus is installed.
)";

std::string roff(std::string_view text) {
  return "\\&" + absl::StrReplaceAll({text.data(), text.size()},
                                     {{"\\", "\\e"}, {"-", "\\-"}, {"`", "\\(ga"}, {"'", "\\(aq"}});
}

std::string paragraph(const std::string& tag, std::string meaning,
                      const std::vector<std::string>& choices) {
  if (!meaning.ends_with('.')) meaning += '.';
  if (!choices.empty() && meaning.find(choices.back()) == std::string::npos)
    meaning += fmt::format(" One of: {}.", fmt::join(choices, ", "));
  return fmt::format(".TP\n{}\n{}\n", tag, roff(meaning));
}

std::string section_on(const Usage& command, const std::string& called) {
  std::string text;
  for (const Usage& verb : command.verbs) text += section_on(verb, called + " " + verb.name);
  if (!command.verbs.empty()) return text;
  std::string heading = called;
  for (const Usage::Argument& each : command.arguments) {
    if (each.name == "--help") continue;
    const bool has_value = each.is_option() && !each.value.empty();
    if (each.required) heading += " " + each.name + (has_value ? " " + each.value : "");
    if (!each.required && !each.is_option()) heading += " [" + each.name + "]";
    text += paragraph(fmt::format(R"(\fB{}\fR{})", roff(each.name),
                                  has_value ? R"( \fI)" + roff(each.value) + R"(\fR)" : ""),
                      each.meaning, each.choices);
  }
  return fmt::format(".SS \"{}\"\n{}.\n{}", roff(heading), roff(command.meaning), text);
}

std::string section_on_the_file() {
  std::string text = ".SH THE FEDERATION FILE\nIt is TOML, with these tables and keys.\n";
  for (const Key& table : definitions_of(Table::top)) {
    const bool has_keys = table.inner != Table::top;
    text += fmt::format(".SS {}\n{}\n",
                        has_keys ? std::string(heading_of(table.inner)) : "[" + table.name + "]",
                        roff(table.meaning));
    if (!has_keys) continue;
    for (const Key& key : definitions_of(table.inner))
      text += paragraph(".B " + key.name, std::string(key.meaning), key.choices);
  }
  return text;
}

}  // namespace

std::string manual_page() {
  const Usage tactus = usage_of_tactus();
  return fmt::format(
      ".TH TACTUS 1 \"\" \"Tactus {}\"\n.SH NAME\ntactus \\- {}\n.SH SYNOPSIS\n.B tactus\n"
      ".I COMMAND\n.RI [ ARGUMENT ...]\n.br\n.B tactus \\-\\-version\n.SH COMMANDS\nEach takes\n"
      ".BR \\-\\-help .\n{}{}{}",
      TACTUS_VERSION, tactus.meaning, section_on(tactus, tactus.name), section_on_the_file(),
      kEnding);
}

}  // namespace tactus::rti
