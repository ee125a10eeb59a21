// The federation file. The input is one, and after a form feed what `--set` is given.
#include "formats/utf8.hpp"
#include "rti/federation/reader.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {

void try_input(std::string_view input) {
  // Object models are files, and no input may choose one to be opened. An escape could spell the
  // key.
  for (const char* word : {"fom", "\\u", "\\U"}) {
    if (input.find(word) != std::string_view::npos) return;
  }
  const std::string text(take_until(input, '\f'));
  if (!formats::is_utf8(text)) return;  // Such a file is refused when it is loaded.
  std::string written;
  try {
    std::vector<rti::Override> overrides;
    if (!input.empty()) overrides.push_back(rti::Override::from_assignment(std::string(input)));
    written = rti::read_federation(text, "f.toml", "/nonexistent", overrides).text;
  } catch (const rti::Mistake&) {
    return;
  }
  expect(rti::read_federation(written, "f.toml", "/nonexistent", {}).text == written,
         "the file that a run keeps reads back");
}

std::vector<std::string> seeds() {
  return {
      "[[federate]]\nname = 'a'\ncommand = 'a {index}'\ncount = 2\n\fa.params.b.c=[1.5, {d=2}]"};
}

}  // namespace tactus::fuzz
