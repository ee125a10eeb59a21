// tactus-sumo: joins a federation on behalf of a SUMO simulation.
#include <cstdio>
#include <exception>

#include "adapter.hpp"

int main() {
  try {
    auto federate = tactus::Federate::join();
    tactus::sumo::Adapter(federate).run();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
