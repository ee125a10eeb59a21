// The extension tactus._native: what all members share, and Function.
#include <pybind11/stl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>

#include "seat.hpp"
#include "tactus/function.hpp"

namespace tactus::python {
namespace {

using namespace py::literals;

class FunctionSeat final : public Seat {
 public:
  FunctionSeat(std::string rti, std::string name, std::optional<double> timeout) {
    const JoinOptions options = options_for(std::move(rti), std::move(name), timeout);
    waiting([&] { function_ = std::make_unique<Function>(Function::join(options)); });
    take(*function_);
  }

  void serve(const py::function& evaluate) {
    const auto answer = [&](const std::vector<Value>& arguments) -> std::optional<double> {
      py::list objects;
      for (const Value& argument : arguments) objects.append(to_object(argument));
      const Value value = to_value(evaluate(*objects));
      return value.type() == Type::null ? std::nullopt : std::optional(value.as<double>());
    };
    check();
    waiting([&] {
      function_->serve([&](const auto& values) { return calling([&] { return answer(values); }); });
    });
  }

 private:
  bool vacate(const std::optional<std::string>&) override {
    function_.reset();
    return false;
  }

  std::unique_ptr<Function> function_;
};

// Any of these may end the run, and wait for the RTI to confirm it.
template <class T>
T read_param(Seat& seat, const std::string& name) {
  std::optional<T> value;
  seat.waiting([&, &member = seat.member()] { value = member.param<T>(name); });
  return std::move(*value);
}

// `kind` is the name of a Python type. The SDK converts, so that its errors are those of C++.
py::object param(Seat& seat, const std::string& name, std::string_view kind) {
  if (kind == "Time") return py::cast(read_param<Time>(seat, name));
  if (kind == "bool") return py::bool_(read_param<bool>(seat, name));
  if (kind == "int") return py::int_(read_param<std::int64_t>(seat, name));
  if (kind == "float") return py::float_(read_param<double>(seat, name));
  if (kind == "str") return py::str(read_param<std::string>(seat, name));
  if (kind == "complex") return to_object(Value::of(read_param<std::complex<double>>(seat, name)));
  return to_object(read_param<Value>(seat, name));
}

void bind_member(py::module_& module) {
  py::class_<Seat, std::shared_ptr<Seat>>(module, "Member")
      .def("name", [](Seat& self) { return self.member().name(); })
      .def("index", [](Seat& self) { return self.member().index(); })
      .def("count", [](Seat& self) { return self.member().count(); })
      .def("seed", [](Seat& self) { return self.member().seed(); })
      .def("lookahead", [](Seat& self) { return self.member().lookahead(); })
      .def("start_date", [](Seat& self) { return self.member().start_date(); })
      .def("_param", &param)
      // No file can give a parameter that is null.
      .def("_has_param",
           [](Seat& self, std::string_view name) {
             return self.member().param(name, Value()).type() != Type::null;
           })
      .def("params",
           [](Seat& self) {
             py::dict all;
             for (const auto& [name, value] : self.member().params()) {
               all[py::str(name)] = to_object(value);
             }
             return all;
           })
      .def(
          "reject_param",
          [](Seat& self, std::string_view name, const std::string& cause) {
            self.waiting([&, &member = self.member()] { member.reject_param(name, cause); });
          },
          "name"_a, "cause"_a)
      .def(
          "refuse",
          [](Seat& self, const std::string& cause) {
            self.waiting([&, &member = self.member()] { member.refuse(cause); });
          },
          "cause"_a)
      .def(
          "to_ticks",
          [](Seat& self, py::handle time) {
            return self.member().to_ticks(to_time(time, self.member()));
          },
          "time"_a)
      .def(
          "parse_time",
          [](Seat& self, std::string_view text) { return self.member().parse_time(text); },
          "text"_a)
      .def(
          "format_time",
          [](Seat& self, py::handle time) {
            return self.member().format_time(to_time(time, self.member()));
          },
          "time"_a)
      .def("_leave", &Seat::leave);
}

void bind_time_and_random(py::module_& module) {
  py::class_<Time>(module, "Time")
      .def(py::init<double>(), "seconds"_a)
      .def_static("from_ticks", &Time::from_ticks, "ticks"_a)
      .def(py::pickle(
          [](const Time& time) {
            return py::bytes(detail::bytes_of<Type::bytes>(time).data.data(), sizeof time);
          },
          [](const py::bytes& state) {
            Time time(0.0);
            std::string_view(state).copy(reinterpret_cast<char*>(&time), sizeof time);
            return time;
          }));

  py::enum_<Promise>(module, "Promise")
      .value("unconditional", Promise::unconditional)
      .value("conditional", Promise::conditional);

  py::class_<Stream>(module, "Random")
      .def("__call__", [](const Stream& self) { return self.get()(); })
      .def("uniform", [](const Stream& self) { return self.get().uniform(); })
      .def(
          "exponential",
          [](const Stream& self, double mean) { return self.get().exponential(mean); }, "mean"_a)
      .def(
          "below", [](const Stream& self, std::uint64_t bound) { return self.get().below(bound); },
          "bound"_a)
      .def("key", [](const Stream& self) { return self.get().key(); });
}

// A message may quote any bytes that another federate has sent.
void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object message = to_object(ValueView(Type::text, error.what()));
    const py::object raised = package().error(static_cast<int>(error.code()), message);
    PyErr_SetObject(package().error.ptr(), raised.ptr());
  }
}

// For a child between fork and exec.
void end_with_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  package();
  py::register_local_exception_translator(translate);
  module.attr("version") = TACTUS_VERSION;
  module.def("end_with_parent", &end_with_parent);
  module.def("keep_for_ever", [](py::handle object) { object.inc_ref(); });
  bind_time_and_random(module);
  bind_member(module);
  bind_federate(module);
  bind_model(module);
  bind_hla(module);
  py::class_<FunctionSeat, Seat, std::shared_ptr<FunctionSeat>>(module, "Function")
      .def(py::init<std::string, std::string, std::optional<double>>())
      .def("serve", &FunctionSeat::serve, "evaluate"_a);
}

}  // namespace tactus::python
