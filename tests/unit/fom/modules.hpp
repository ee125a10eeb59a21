// Makes an object model a few lines of a test.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "protocols/hla/fom/fom.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {

// The body starts on line 1.
inline Module xml(const std::string& name, const std::string& body, const char* year = "2010") {
  return {name, std::string("<objectModel xmlns='http://standards.ieee.org/IEEE1516-") + year +
                    "'>" + body + "</objectModel>"};
}

inline Fom fom_of(const std::vector<Module>& modules) {
  return Fom().merged({standard_mim()}).merged(modules);
}

// "EXCEPTION: cause", or nothing.
template <class Call>
std::string violation_of(const Call& call) {
  try {
    call();
    return "";
  } catch (const Violation& violation) {
    return violation.exception() + ": " + violation.what();
  }
}

class Published : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(folder_)) GTEST_SKIP() << "TACTUS_TEST_DATA has no fom/";
  }
  Module file(const char* name) const { return read_module(folder_ + name); }

 private:
  const char* data_ = std::getenv("TACTUS_TEST_DATA");
  std::string folder_ = std::string(data_ != nullptr ? data_ : "/nonexistent") + "/fom/";
};

}  // namespace tactus::protocols::hla
