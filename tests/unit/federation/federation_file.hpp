// A fixture that writes "plant.toml" in a temporary folder and reads it back from there.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "rti/federation/reader.hpp"

namespace tactus::rti {

using Lines = std::vector<std::string>;

// Two lines that make a whole federation.
// NOLINTNEXTLINE(bugprone-throwing-static-initialization): only memory can run out.
inline const std::string kTank = "[[federate]]\nname = 'tank'\n";

class FederationFile : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = std::filesystem::temp_directory_path() / "tactus-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder_ = std::filesystem::canonical(pattern);
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path(start_);
    std::filesystem::remove_all(folder_);
  }

  const std::filesystem::path& folder() const { return folder_; }

  static void write(const std::filesystem::path& file, const std::string& text) {
    std::ofstream(file, std::ios::binary) << text;
  }

  // `sets` are the arguments of --set.
  static Federation read(const std::string& text, const Lines& sets = {}) {
    write("plant.toml", text);
    return read_federation("plant.toml", overrides(sets));
  }

  // The first process of a file that has `keys` under its one federate.
  static Process tank(const std::string& keys, const Lines& sets = {}) {
    return read(kTank + keys, sets).federates.at(0).processes.at(0);
  }

  static Lines mistakes(const std::string& text, const Lines& sets = {}) {
    write("plant.toml", text);
    return mistakes_in("plant.toml", sets);
  }

  // The only mistake. Any other number of them gives a text that no test expects.
  static std::string mistake(const std::string& text, const Lines& sets = {}) {
    const Lines lines = mistakes(text, sets);
    return lines.size() == 1 ? lines[0] : "not one mistake, but " + std::to_string(lines.size());
  }

  static Lines mistakes_in(const std::filesystem::path& file, const Lines& sets = {}) {
    Lines lines;
    try {
      read_federation(file, overrides(sets));
    } catch (const Mistake& mistake) {
      std::istringstream text(mistake.what());
      for (std::string line; std::getline(text, line);) lines.push_back(line);
    }
    return lines;
  }

 private:
  static std::vector<Override> overrides(const Lines& sets) {
    std::vector<Override> all;
    all.reserve(sets.size());
    for (const std::string& set : sets) all.push_back(Override::from_assignment(set));
    return all;
  }

  std::filesystem::path start_ = std::filesystem::current_path();
  std::filesystem::path folder_;
};

}  // namespace tactus::rti
