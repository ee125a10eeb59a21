// Converts between Python's objects and the SDK's values and times. All of it needs the GIL.
#pragma once

#include <pybind11/pybind11.h>

#include <optional>

#include "tactus/id.hpp"
#include "tactus/member.hpp"

namespace tactus::python {

namespace py = pybind11;

// What the package defines in Python and the extension calls. It is looked up on import, and never
// freed: a destructor would run after the interpreter's end.
struct Package {
  py::handle error, event, id, tag;                          // _types.py
  py::handle array_of, parse_json, simplify, simplify_time;  // _values.py
  py::handle explain, keep, report;                          // _failures.py
};
const Package& package();

Value to_value(py::handle object);
py::object to_object(ValueView value);
py::object to_object(Tag tag);
py::object to_object(const Id& id);

// The member reads a time that is text.
Time to_time(py::handle object, const Member& member);
std::optional<Time> to_optional_time(py::handle object, const Member& member);

}  // namespace tactus::python
