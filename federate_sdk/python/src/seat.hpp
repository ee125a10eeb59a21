// A Python program's place in a federation: it guards the SDK's member, and waits without the GIL.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "objects.hpp"
#include "tactus/random.hpp"

namespace tactus::python {

// Python can keep a handle for ever and use it from any thread, so each use asks its seat first.
class Seat : public std::enable_shared_from_this<Seat> {
 public:
  Seat(const Seat&) = delete;
  Seat& operator=(const Seat&) = delete;
  virtual ~Seat() = default;

  // Both throw if the member has left, or another thread is waiting in it.
  void check() const;
  Member& member() const {
    check();
    return *member_;
  }

  // Leaves the run. With a `failure`, fails it; if `at_once`, without waiting for the others to get
  // there. True if the run has ended well all the same, since it stopped before that failure.
  bool leave(const std::optional<std::string>& failure, bool at_once);

  // Does something that may wait for the RTI.
  template <class Wait>
  void waiting(Wait wait) {
    const Occupation occupation(*this);
    try {
      const py::gil_scoped_release released;
      wait();
    } catch (const Error& error) {
      package().explain(py::bytes(error.what()));
      if (!interruption_) throw;
    } catch (...) {
      if (!interruption_) throw;
    }
    if (interruption_) std::rethrow_exception(std::exchange(interruption_, nullptr));
  }

  // Runs the user's code for the SDK, which takes an exception for an error at the current tag.
  template <class Call>
  auto calling(Call call) {
    const py::gil_scoped_acquire acquired;
    if (interruption_) std::rethrow_exception(interruption_);
    try {
      return call();
    } catch (const py::error_already_set& error) {
      // Ctrl-C is no error of the model's: it must outlive a rollback.
      if (!error.matches(PyExc_Exception)) throw_interruption();
      throw std::runtime_error(message_for(error));
    }
  }

  // The same where no tag can take the blame, so the exception ends the session and passes on.
  template <class Call>
  auto calling_between(Call call) {
    const py::gil_scoped_acquire acquired;
    if (interruption_) std::rethrow_exception(interruption_);
    try {
      return call();
    } catch (const py::error_already_set& error) {
      if (error.matches(PyExc_Exception)) package().report(exception_of(error));
      throw_interruption();
    }
  }

  // For on_commit. The SDK calls and drops it without the GIL.
  std::function<void()> action_of(py::function action);

 protected:
  Seat();

  JoinOptions options_for(std::string rti, std::string federate, std::optional<double> timeout);
  void take(Member& member) { member_ = &member; }
  bool is_occupied() const { return occupant_ != std::thread::id(); }
  // Destroys the member, with the GIL held. The arguments and the result are those of `leave`.
  virtual bool vacate(const std::optional<std::string>& failure) = 0;

 private:
  // A callback may come back into the seat, so these nest.
  class Occupation {
   public:
    explicit Occupation(Seat& seat)
        : seat_(seat), before_(std::exchange(seat.occupant_, std::this_thread::get_id())) {}
    Occupation(const Occupation&) = delete;
    Occupation& operator=(const Occupation&) = delete;
    ~Occupation() { seat_.occupant_ = before_; }

   private:
    Seat& seat_;
    std::thread::id before_;
  };

  static py::object exception_of(const py::error_already_set& error);
  static std::string message_for(const py::error_already_set& error);
  // In a handler: keeps its exception for `waiting`, since the SDK may swallow it, and rethrows.
  [[noreturn]] void throw_interruption();
  void look_for_signals();

  Member* member_ = nullptr;
  std::thread::id occupant_;
  unsigned long main_thread_;
  bool impatient_ = false;
  std::exception_ptr interruption_;
};

// The stream of a program, or of whichever entity is being called.
struct Stream {
  std::shared_ptr<Seat> seat;
  std::function<Random&()> find;

  Random& get() const {
    seat->check();
    return find();
  }
};

void bind_federate(py::module_& module);
void bind_hla(py::module_& module);
void bind_model(py::module_& module);

}  // namespace tactus::python
