#include "seat.hpp"

namespace tactus::python {
namespace {

struct Impatience : std::exception {};

}  // namespace

Seat::Seat()
    : main_thread_(py::module_::import("threading")
                       .attr("main_thread")()
                       .attr("ident")
                       .cast<unsigned long>()) {}

void Seat::check() const {
  if (is_occupied() && occupant_ != std::this_thread::get_id()) {
    throw Error(ErrorCode::usage, "another thread is waiting in this federate");
  }
  if (member_ == nullptr) throw Error(ErrorCode::usage, "this federate has left the run");
}

bool Seat::leave(const std::optional<std::string>& failure, bool at_once) {
  if (member_ == nullptr) return false;
  if (is_occupied()) {
    throw Error(ErrorCode::usage, "a federate cannot leave the run while it waits");
  }
  member_ = nullptr;
  impatient_ = at_once;
  try {
    return vacate(failure);
  } catch (const Impatience&) {
    return false;
  }
}

JoinOptions Seat::options_for(std::string rti, std::string federate,
                              std::optional<double> timeout) {
  return {std::move(rti), std::move(federate), timeout, [this] { look_for_signals(); }};
}

void Seat::look_for_signals() {
  if (interruption_) std::rethrow_exception(interruption_);
  if (impatient_) throw Impatience();
  // Python runs handlers nowhere else, and a daemon thread must not ask for the GIL at exit.
  if (PyThread_get_thread_ident() != main_thread_) return;
  const py::gil_scoped_acquire acquired;
  if (PyErr_CheckSignals() == 0) return;
  interruption_ = std::make_exception_ptr(py::error_already_set());
  std::rethrow_exception(interruption_);
}

void Seat::throw_interruption() {
  interruption_ = std::current_exception();
  std::rethrow_exception(interruption_);
}

py::object Seat::exception_of(const py::error_already_set& error) {
  if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
  return error.value();
}

std::string Seat::message_for(const py::error_already_set& error) {
  return package().keep(exception_of(error)).cast<std::string>();
}

std::function<void()> Seat::action_of(py::function action) {
  const std::shared_ptr<PyObject> kept(action.release().ptr(), [](PyObject* object) {
    const py::gil_scoped_acquire acquired;
    Py_DECREF(object);
  });
  return [this, kept] { calling_between([&] { py::handle(kept.get())(); }); };
}

}  // namespace tactus::python
