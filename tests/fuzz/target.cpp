// The entry points of libFuzzer.
#include "tests/fuzz/target.hpp"

#include <cstdint>
#include <fstream>

extern "C" int LLVMFuzzerInitialize(int*, char***) {
  const char* folder = std::getenv("TACTUS_FUZZ_SEEDS");
  if (folder == nullptr) return 0;
  int number = 0;
  for (const std::string& seed : tactus::fuzz::seeds())
    std::ofstream(std::string(folder) + "/own-" + std::to_string(++number)) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tactus::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  return 0;
}
