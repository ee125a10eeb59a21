// What a fuzz target is made of. It catches only the errors that its parser documents: any other
// exception, a sanitizer's report, a hang or a failed `expect` is a finding.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::fuzz {

// Each target defines these two. The seeds are those that no file of the project has: see fuzz.py.
void try_input(std::string_view input);
std::vector<std::string> seeds();

inline void expect(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "it is not true that %s\n", property);
  std::abort();
}

// Takes all up to the first `mark`, and the mark, from the front of `input`.
inline std::string_view take_until(std::string_view& input, char mark) {
  const std::string_view front = input.substr(0, input.find(mark));
  input.remove_prefix(front.size() + (front.size() < input.size() ? 1 : 0));
  return front;
}

// 0 if there is none.
inline unsigned take_byte(std::string_view& input) {
  if (input.empty()) return 0;
  const auto byte = static_cast<unsigned char>(input.front());
  input.remove_prefix(1);
  return byte;
}

}  // namespace tactus::fuzz
