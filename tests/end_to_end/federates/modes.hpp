// What the tests' federates share: a table of modes, and points at which a test can meet them.
#pragma once

#include <unistd.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <string>
#include <thread>

#include "tactus/tactus.hpp"

namespace tactus::test {

// These three are those of scripted.py.
inline void reach(const std::string& point) { std::ofstream(point + ".reached") << getpid(); }

inline void await_file(const std::string& name) {
  while (!std::ifstream(name)) std::this_thread::sleep_for(std::chrono::milliseconds(3));
}

inline void hold(const std::string& point) {
  reach(point);
  await_file(point + ".released");
}

// Joins as a Federate or a Model, and runs the function that the parameter `mode` names.
template <class Style>
int run_mode(const std::map<std::string, void (*)(Style&)>& modes) {
  try {
    std::cout << std::unitbuf << std::boolalpha;
    Style member = Style::join();
    modes.at(member.template param<std::string>("mode"))(member);
    return 0;
  } catch (const Error& error) {
    std::cerr << "Error " << static_cast<int>(error.code()) << ": " << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
  }
  return 1;
}

}  // namespace tactus::test
