// tactus-spice: joins a federation on behalf of a circuit, which ngspice solves.
#include <cstdio>
#include <exception>

#include "adapter.hpp"

int main() {
  try {
    auto federate = tactus::Federate::join();
    tactus::spice::Adapter(federate).run();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
