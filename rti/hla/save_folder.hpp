// Keeps HLA saves as files, so that a later RTI can restore them.
#pragma once

#include <filesystem>

#include "protocols/hla/rti/surroundings.hpp"

namespace tactus::rti {

// A save is FOLDER/EXECUTION/LABEL.save, with what is no letter, digit, "-" or "_" written as %XX.
// It holds the line "Tactus HLA save", the XXH3 hash of the rest, and what the execution has
// packed.
class SaveFolder : public protocols::hla::Archive {
 public:
  explicit SaveFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // An earlier save with the label stays whole until the new one is.
  void store(const std::string& execution, const std::string& label,
             std::string_view bytes) override;
  std::string load(const std::string& execution, const std::string& label) override;

 private:
  std::filesystem::path file_of(const std::string& execution, const std::string& label) const;

  std::filesystem::path folder_;
};

}  // namespace tactus::rti
