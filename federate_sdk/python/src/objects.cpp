#include "objects.hpp"

#include <cmath>
#include <limits>
#include <string>

namespace tactus::python {
namespace {

// The sign of a NaN depends on how it arose. JSON drops it, and the digest must be the same.
double canonical(double number) {
  return std::isnan(number) ? std::numeric_limits<double>::quiet_NaN() : number;
}

Value canonical_vector(std::string doubles) {
  for (std::size_t at = 0; at + sizeof(double) <= doubles.size(); at += sizeof(double)) {
    double number = 0;
    std::memcpy(&number, &doubles[at], sizeof number);
    number = canonical(number);
    std::memcpy(&doubles[at], &number, sizeof number);
  }
  return {Type::vector, std::move(doubles)};
}

// Nothing, if it takes more than a copy of the object's bytes.
std::optional<Value> simple_value(PyObject* object) {
  if (PyFloat_Check(object)) return Value::of(canonical(PyFloat_AS_DOUBLE(object)));
  if (object == Py_None) return Value();
  if (PyBool_Check(object)) return Value::of(object == Py_True);
  if (PyLong_Check(object)) {
    int overflow = 0;
    const std::int64_t whole = PyLong_AsLongLongAndOverflow(object, &overflow);
    return overflow == 0 ? std::optional(Value::of(whole)) : std::nullopt;
  }
  if (PyBytes_Check(object)) {
    return Value(Type::bytes, std::string(PyBytes_AS_STRING(object), PyBytes_GET_SIZE(object)));
  }
  if (PyComplex_Check(object)) {
    const Py_complex number = PyComplex_AsCComplex(object);
    return Value::of(std::complex(canonical(number.real), canonical(number.imag)));
  }
  if (PyUnicode_Check(object)) {
    Py_ssize_t size = 0;
    const char* text = PyUnicode_AsUTF8AndSize(object, &size);
    if (text != nullptr) return Value(Type::text, std::string(text, size));
    PyErr_Clear();  // It has a lone surrogate.
  }
  return std::nullopt;
}

py::object checked(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

py::object text_of(std::string_view utf8) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size goes along.
  return checked(PyUnicode_DecodeUTF8(utf8.data(), std::ssize(utf8), "replace"));
}

py::handle find(const char* module, const char* name) {
  return py::getattr(py::module_::import(module), name).release();
}

}  // namespace

const Package& package() {
  static const Package found{.error = find("tactus._types", "Error"),
                             .event = find("tactus._types", "Event"),
                             .id = find("tactus._types", "Id"),
                             .tag = find("tactus._types", "Tag"),
                             .array_of = find("tactus._values", "array_of"),
                             .parse_json = find("tactus._values", "parse_json"),
                             .simplify = find("tactus._values", "simplify"),
                             .simplify_time = find("tactus._values", "simplify_time"),
                             .explain = find("tactus._failures", "explain"),
                             .keep = find("tactus._failures", "keep"),
                             .report = find("tactus._failures", "report")};
  return found;
}

Value to_value(py::handle object) {
  if (auto value = simple_value(object.ptr())) return std::move(*value);
  const py::tuple simpler = package().simplify(object);
  const auto kind = simpler[0].cast<std::string>();
  if (kind == "vector") return canonical_vector(simpler[1].cast<std::string>());
  if (kind == "json") return {Type::json, simpler[1].cast<std::string>()};
  return to_value(simpler[1]);
}

py::object to_object(ValueView value) {
  const std::string_view data = value.data();
  switch (value.type()) {
    case Type::null:
      break;
    case Type::boolean:
      return py::bool_(value.as<bool>());
    case Type::integer:
      return py::int_(value.as<std::int64_t>());
    case Type::number:
      return py::float_(value.as<double>());
    case Type::text:
      return text_of(data);
    case Type::bytes:
      return py::bytes(data.data(), data.size());
    case Type::vector:
      return package().array_of(py::bytearray(data.data(), data.size()));
    case Type::json:
      return package().parse_json(text_of(data));
    case Type::complex: {
      const auto number = value.as<std::complex<double>>();
      return checked(PyComplex_FromDoubles(number.real(), number.imag()));
    }
  }
  return py::none();
}

py::object to_object(Tag tag) { return package().tag(tag.ticks, tag.microstep); }

py::object to_object(const Id& id) {
  return package().id(id.federate, id.entity_type, id.number, id.replicated);
}

Time to_time(py::handle object, const Member& member) {
  if (PyFloat_Check(object.ptr())) return PyFloat_AS_DOUBLE(object.ptr());
  if (PyLong_CheckExact(object.ptr())) {
    int overflow = 0;
    const std::int64_t whole = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
    if (overflow == 0) return std::chrono::seconds(whole);
  }
  if (PyUnicode_Check(object.ptr())) return member.parse_time(object.cast<std::string>());
  if (py::isinstance<Time>(object)) return object.cast<Time>();
  return to_time(package().simplify_time(object), member);
}

std::optional<Time> to_optional_time(py::handle object, const Member& member) {
  return object.is_none() ? std::nullopt : std::optional(to_time(object, member));
}

}  // namespace tactus::python
