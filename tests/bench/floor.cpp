// Prints the floor's steps a second.
//
//   bench-floor lockstep|ring N tcp|shm SECONDS
#include "floor.hpp"

#include <sys/wait.h>

#include <iostream>
#include <string>
#include <vector>

int main(int count, char** arguments) {
  using namespace tactus::floor;
  try {
    const std::vector<std::string> words(arguments, arguments + count);
    const Plan plan{words.at(1) == "ring", std::stoi(words.at(2)), std::stod(words.at(4))};
    std::cout << (words.at(3) == "tcp" ? over_zeromq(plan) : over_shared_memory(plan)) << '\n';
    while (wait(nullptr) > 0) continue;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
