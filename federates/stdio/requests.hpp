// The lines that the adapter sends to its program. Each is appended whole, with its newline.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "tactus/federate.hpp"
#include "tactus/function.hpp"

namespace tactus::stdio {

using NamedValues = std::map<std::string, Value>;

void append_start(std::string& out, Federate& federate, const NamedValues& initial);
// Each of `initial` whose input has no event in this call is given as one from the program itself.
void append_step(std::string& out, const Federate& federate, const NamedValues& initial);
void append_stop(std::string& out, const Federate& federate);
void append_save(std::string& out);
void append_restore(std::string& out, std::string_view state);
// For the `value`, in JSON, of the call that is running.
void append_commit(std::string& out, const Federate& federate, std::string_view value);

void append_start(std::string& out, Function& function);
void append_evaluate(std::string& out, const std::vector<Value>& arguments);

}  // namespace tactus::stdio
