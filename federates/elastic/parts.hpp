// Which federate hosts which LPs.
#pragma once

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "tactus/tactus.hpp"

namespace elastic {

// The LPs from `first` up to `end`, which are the entities lp[0], lp[1], ... of one federate.
struct Part {
  std::string federate;
  std::uint32_t first;
  std::uint32_t end;

  bool has(std::uint32_t lp) const { return first <= lp && lp < end; }
};

// The parameter `parts` names each federate with its first LP, as in "source:0 ring:1". Without it,
// this federate hosts them all.
class Parts {
 public:
  Parts(tactus::Model& model, std::uint32_t lps) {
    std::istringstream words(model.param<std::string>("parts", model.name() + ":0"));
    for (std::string word; words >> word;) add(model, word, lps);
    const Part* own = find(model.name());
    if (own == nullptr) model.reject_param("parts", "must name \"" + model.name() + '"');
    own_ = *own;
    for (const Part& part : parts_) {
      for (std::uint32_t lp = part.first; lp < part.end; ++lp) {
        addresses_.push_back(part.federate + ".lp[" + std::to_string(lp - part.first) + ']');
      }
    }
  }

  const Part& own() const { return own_; }
  // The name by which to publish to an LP.
  const std::string& address(std::uint32_t lp) const { return addresses_[lp]; }

 private:
  void add(tactus::Model& model, const std::string& word, std::uint32_t lps) {
    const auto reject = [&](const std::string& cause) {
      model.reject_param("parts", "has \"" + word + "\", but " + cause);
    };
    std::istringstream fields(word);
    std::string federate;
    std::int64_t first = 0;
    if (!std::getline(fields, federate, ':') || federate.empty() || !(fields >> first) ||
        !fields.eof()) {
      reject("must list each federate with its first LP, as in \"source:0 ring:1\"");
    }
    if (parts_.empty() ? first != 0 : first <= parts_.back().first) {
      reject("the first LPs must rise from 0");
    }
    if (first >= lps) reject("the workload's last LP is " + std::to_string(lps - 1));
    if (find(federate) != nullptr) reject("that federate already has a part");

    if (!parts_.empty()) parts_.back().end = static_cast<std::uint32_t>(first);
    parts_.push_back({federate, static_cast<std::uint32_t>(first), lps});
  }

  const Part* find(const std::string& federate) const {
    for (const Part& part : parts_) {
      if (part.federate == federate) return &part;
    }
    return nullptr;
  }

  std::vector<Part> parts_;
  Part own_{};
  std::vector<std::string> addresses_;
};

}  // namespace elastic
