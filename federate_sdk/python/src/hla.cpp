// The native half of tactus.hla: the ambassador, and values by the FOM's datatypes.
#include <pybind11/stl.h>

#include "federate_sdk/hla/ambassador.hpp"
#include "formats/spelling.hpp"
#include "protocols/hla/fom/datum.hpp"
#include "seat.hpp"

namespace tactus::python {
namespace {

using namespace py::literals;
using namespace protocols::hla;
using protocols::Ticks;
using Kind = Datum::Kind;
using Pairs = std::vector<std::pair<Handle, std::string>>;

constexpr int kDeepestValue = 100;
constexpr std::size_t kMostCallbacksAtOnce = 1024;

py::object string_of(std::string_view utf8) { return to_object(ValueView(Type::text, utf8)); }

py::object from_datum(const Datum& datum) {
  switch (datum.kind) {
    case Kind::boolean:
      return py::bool_(datum.integer != 0);
    case Kind::integer:
      if (!datum.text.empty()) return string_of(datum.text);
      if (datum.integer < 0) return py::int_(static_cast<std::int64_t>(datum.integer));
      return py::int_(static_cast<std::uint64_t>(datum.integer));
    case Kind::number:
      return py::float_(datum.number);
    case Kind::text:
      return string_of(datum.text);
    case Kind::bytes:
      return py::bytes(datum.text);
    case Kind::list:
    case Kind::record:
      break;
  }
  py::list items;
  for (const Datum& item : datum.items) items.append(from_datum(item));
  if (datum.kind == Kind::list) return items;
  py::dict record;
  for (std::size_t at = 0; at < items.size(); ++at) record[string_of(datum.names[at])] = items[at];
  return record;
}

[[noreturn]] void refuse_value(const std::string& cause) {
  throw Violation("EncoderException", cause);
}

Datum to_datum(py::handle object, int depth) {
  if (depth > kDeepestValue) refuse_value("the value is nested too deeply");
  PyObject* raw = object.ptr();
  Datum datum;
  if (PyBool_Check(raw)) return {Kind::boolean, raw == Py_True ? 1 : 0};
  if (PyFloat_Check(raw)) return {Kind::number, 0, PyFloat_AS_DOUBLE(raw)};
  if (PyUnicode_Check(raw)) return {Kind::text, 0, 0, py::reinterpret_borrow<py::str>(object)};
  if (PyBytes_Check(raw) || PyByteArray_Check(raw) || PyMemoryView_Check(raw))
    return {Kind::bytes, 0, 0, py::bytes(py::module_::import("builtins").attr("bytes")(object))};
  if (PyLong_Check(raw)) {
    if (object.attr("bit_length")().cast<int>() > 64) refuse_value("the integer is too large");
    const __int128 high = (object >> py::int_(64)).cast<int>();  // 0 or -1.
    return {Kind::integer, high << 64 | PyLong_AsUnsignedLongLongMask(raw)};
  }
  if (PyDict_Check(raw)) {
    datum.kind = Kind::record;
    for (const auto& [name, item] : py::reinterpret_borrow<py::dict>(object)) {
      datum.names.push_back(py::str(name));
      datum.items.push_back(to_datum(item, depth + 1));
    }
  } else if (PyList_Check(raw) || PyTuple_Check(raw)) {
    datum.kind = Kind::list;
    for (const py::handle item : object) datum.items.push_back(to_datum(item, depth + 1));
  } else if (py::hasattr(object, "tolist")) {  // numpy's arrays and scalars.
    return to_datum(object.attr("tolist")(), depth + 1);
  } else {
    refuse_value(std::string("no datatype takes a ") + Py_TYPE(raw)->tp_name);
  }
  return datum;
}

// The ambassador's own threads never need the GIL, so it may be held while the mirror is read.
class Connection {
 public:
  explicit Connection(const std::string& rti) {
    const auto main = py::module_::import("threading").attr("main_thread")().attr("ident");
    const auto look_for_signals = [main_thread = main.cast<unsigned long>()] {
      if (PyThread_get_thread_ident() != main_thread) return;
      const py::gil_scoped_acquire acquired;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    };
    const py::gil_scoped_release released;
    ambassador_ = std::make_shared<hla::Ambassador>(
        rti, [this](const Act& act) { callbacks_.push_back(act); }, false, look_for_signals);
  }

  void close(const std::optional<std::string>& failure) {
    auto last = std::move(ambassador_);
    const py::gil_scoped_release released;
    if (last && failure) last->give_up(*failure);
    last.reset();
  }

  Handle call(Verb verb, bool yes, Handle subject, Handle other, std::uint64_t number,
              py::handle time, std::string text, std::string tag, std::vector<Handle> handles,
              const Pairs& values) {
    Act act{verb, yes ? kYes : std::uint16_t{0}, subject, other, 0, number};
    if (PyFloat_Check(time.ptr())) act.time = TimeType::of(time.cast<double>());
    if (PyLong_Check(time.ptr())) act.time = TimeType::of(time.cast<std::int64_t>());
    act.text = std::move(text);
    act.tag = std::move(tag);
    act.handles = std::move(handles);
    for (const auto& [handle, bytes] : values) act.values.add(handle, bytes);
    const auto held = ambassador();
    const py::gil_scoped_release released;
    return held->call(std::move(act)).subject;
  }

  // For one thread at a time.
  py::list evoke(double seconds) {
    const auto held = ambassador();
    {
      const py::gil_scoped_release released;
      for (bool more = held->evoke(seconds); more && callbacks_.size() < kMostCallbacksAtOnce;)
        more = held->evoke(0);
    }
    py::list all;
    for (const Act& act : std::exchange(callbacks_, {})) {
      py::list values;
      for (const auto [handle, bytes] : act.values)
        values.append(py::make_tuple(handle, py::bytes(bytes.data(), bytes.size())));
      all.append(py::make_tuple(act.verb, act.subject, act.other, time_of(act.time),
                                string_of(act.text), py::bytes(act.tag), values));
    }
    return all;
  }

  // The FOM is kept, since what has come must be readable when the connection has gone.
  bool note_model() {
    return ambassador()->read([this](const Mirror& mirror) {
      fom_ = mirror.fom();
      time_type_ = mirror.clock().type;
      return time_type_.is_float;
    });
  }

  py::object earliest_send() {
    return time_of(ambassador()->read([](const Mirror& mirror) {
      if (!mirror.clock().regulating()) return kNoTime;
      const protocols::Tag bound = mirror.clock().send_bound();
      return protocols::add(bound.time, Ticks{bound.microstep});
    }));
  }

  std::string name_of(Handle object) {
    return ambassador()->read([&](const Mirror& mirror) { return mirror.object(object).name; });
  }

  // Whether it is of interactions, its handle, and those of its fields.
  py::tuple find_class(const std::string& name) const {
    const Handle object = fom_->objects.find(name);
    const Handle interaction = fom_->interactions.find(name);
    if ((object == 0) == (interaction == 0)) refuse_class(name);
    const Hierarchy& classes = hierarchy(object == 0);
    py::dict fields;
    for (const Handle field : classes[object + interaction].fields)
      fields[string_of(classes.field(field).name)] = field;
    return py::make_tuple(object == 0, object + interaction, fields);
  }

  py::bytes encode_field(bool parameter, Handle field, py::handle value) const {
    return encode(*fom_, hierarchy(parameter).field(field).datatype, to_datum(value, 0));
  }

  py::object decode_field(bool parameter, Handle field, std::string_view bytes) const {
    return from_datum(decode(*fom_, hierarchy(parameter).field(field).datatype, bytes));
  }

 private:
  std::shared_ptr<hla::Ambassador> ambassador() const {
    if (!ambassador_) throw Error(ErrorCode::usage, "this federate has left the execution");
    return ambassador_;
  }

  const Hierarchy& hierarchy(bool interactions) const {
    return interactions ? fom_->interactions : fom_->objects;
  }

  py::object time_of(Ticks time) const {
    if (time == kNoTime) return py::none();
    if (time_type_.is_float) return py::float_(TimeType::as_double(time));
    return py::int_(count(time));
  }

  [[noreturn]] void refuse_class(const std::string& name) const {
    std::vector<std::string> known;
    std::string paths;
    for (const bool interactions : {false, true}) {
      for (const Class& type : hierarchy(interactions).classes) {
        known.push_back(type.name);
        if (type.path.ends_with("." + name)) paths += (paths.empty() ? "" : " or ") + type.path;
      }
    }
    if (!paths.empty()) throw Violation("NameNotFound", '"' + name + "\" could be " + paths);
    throw Violation("NameNotFound",
                    "the FOM has no class \"" + name + "\"." + formats::did_you_mean(name, known));
  }

  std::vector<Act> callbacks_;
  std::shared_ptr<const Fom> fom_ = std::make_shared<Fom>();
  TimeType time_type_;
  std::shared_ptr<hla::Ambassador> ambassador_;
};

// The message starts with the name of the standard's exception.
void translate_hla_error(
    std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Violation& violation) {
    const std::string name = violation.exception();
    ErrorCode code = ErrorCode::usage;
    if (name == "ConnectionFailed" || name == "NotConnected") code = ErrorCode::connection;
    if (name == "FederateNameAlreadyInUse") code = ErrorCode::refused;
    if (name == "EncoderException") code = ErrorCode::type;
    if (name.starts_with("InvalidLo") && name != "InvalidLocalSettingsDesignator")
      code = ErrorCode::time;
    if (name == "LogicalTimeAlreadyPassed") code = ErrorCode::time;
    throw Error(code, name + ": " + violation.what());
  }
}

}  // namespace

void bind_hla(py::module_& module) {
  py::register_local_exception_translator(translate_hla_error);
  py::enum_<Verb> verbs(module, "Verb");
#define TACTUS_VERB(name) value(#name, Verb::name)
  verbs.TACTUS_VERB(create).TACTUS_VERB(destroy).TACTUS_VERB(join).TACTUS_VERB(resign);
  verbs.TACTUS_VERB(register_sync_point).TACTUS_VERB(achieve_sync_point);
  verbs.TACTUS_VERB(publish).TACTUS_VERB(publish_interaction);
  verbs.TACTUS_VERB(subscribe).TACTUS_VERB(subscribe_interaction);
  verbs.TACTUS_VERB(reserve_names).TACTUS_VERB(register_object);
  verbs.TACTUS_VERB(update).TACTUS_VERB(send_interaction).TACTUS_VERB(delete_object);
  verbs.TACTUS_VERB(enable_regulation).TACTUS_VERB(enable_constraint).TACTUS_VERB(advance);
  verbs.TACTUS_VERB(connection_lost).TACTUS_VERB(sync_point_announced).TACTUS_VERB(synchronized);
  verbs.TACTUS_VERB(names_reserved).TACTUS_VERB(names_refused).TACTUS_VERB(discover);
  verbs.TACTUS_VERB(reflect).TACTUS_VERB(receive_interaction).TACTUS_VERB(remove);
  verbs.TACTUS_VERB(regulating).TACTUS_VERB(constrained).TACTUS_VERB(grant);
  verbs.TACTUS_VERB(initiate_save).TACTUS_VERB(save_begun).TACTUS_VERB(save_complete);
#undef TACTUS_VERB
  module.attr("TO_TIME") = static_cast<int>(Manner::to_time);
  module.attr("TO_NEXT") = static_cast<int>(Manner::next);
  module.attr("DELETE") = static_cast<int>(Resignation::delete_then_divest);
  module.def("read_module", [](const std::string& path) {
    const Module read = read_module(path);
    return py::make_tuple(py::bytes(read.name), py::bytes(read.text));
  });
  module.def("did_you_mean", &formats::did_you_mean);
  py::class_<Connection>(module, "Connection")
      .def(py::init<std::string>())
      .def("close", &Connection::close)
      .def("call", &Connection::call, "verb"_a, "yes"_a = false, "subject"_a = 0, "other"_a = 0,
           "number"_a = 0, "time"_a = py::none(), "text"_a = "", "tag"_a = "",
           "handles"_a = py::tuple(), "values"_a = py::tuple())
      .def("evoke", &Connection::evoke)
      .def("note_model", &Connection::note_model)
      .def("earliest_send", &Connection::earliest_send)
      .def("name_of", &Connection::name_of)
      .def("find_class", &Connection::find_class)
      .def("encode", &Connection::encode_field)
      .def("decode", &Connection::decode_field);
}

}  // namespace tactus::python
