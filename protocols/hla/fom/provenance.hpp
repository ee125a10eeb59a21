// All that the modules of a Fom have declared, with names not yet resolved.
#pragma once

#include <set>

#include "protocols/hla/fom/declared.hpp"

namespace tactus::protocols::hla {

struct Provenance {
  struct Member {
    DeclaredField field;
    Handle handle = 0;  // Shared with any that declares it again, above or below.
  };
  struct Node {
    DeclaredClass type;  // With no fields.
    Handle parent = 0;
    std::vector<std::size_t> own{};  // Among the members.
    bool is_standard = false;        // A root or a class of the MOM, to which modules give way.
    bool is_open = false;  // By 1516-2025, which lets modules add fields and inherit dimensions.
  };
  struct Tree {
    const char* noun = "";
    std::vector<Node> nodes{};
    std::vector<Member> members{};
    Handle fields = 0;  // How many.
    std::map<std::string, Handle> paths{};
    // By name, each member with its class's path and a dot.
    std::map<std::string, std::vector<std::pair<std::string, std::size_t>>> namesakes{};
  };

  Tree objects{"attribute"};
  Tree interactions{"parameter"};
  Declared tables;                 // The small ones, and the warnings that stay.
  std::set<std::string> standard;  // The MIM's datatypes and dimensions.
  bool has_fed = false;
};

// Fills in the tables of a Fom that has only its modules.
void resolve(Fom& fom, const Provenance& known, DatatypeTable datatypes);

}  // namespace tactus::protocols::hla
