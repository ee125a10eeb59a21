// Puts a SystemC program under federation time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <systemc>
#include <type_traits>
#include <utility>

#include "tactus/federate.hpp"

namespace tactus {

// SystemC's clock is the federation's. Its processes use the federate's outputs and attributes as
// any program does, and leave the advancing to `run`.
class SystemC {
 public:
  // The federate must outlive this, and the signals given to it must outlive `run`.
  explicit SystemC(Federate& federate);
  ~SystemC();

  // Declares an input. For each of its values a SystemC thread calls `callback(value)` or
  // `callback(value, sender)` at the value's time. The callback must not wait.
  template <class T, class Callback>
  void on(std::string_view input, Callback callback, std::string_view unit = {}) {
    listen(input, unit,
           [callback = std::move(callback)](ValueView value, const Id& sender) mutable {
             if constexpr (std::is_invocable_v<Callback&, T, const Id&>) {
               callback(value.as<T>(), sender);
             } else {
               callback(value.as<T>());
             }
           });
  }

  // Declares an input that drives a signal, beginning with the file's `initial` value if any.
  template <class T>
  void input(std::string_view name, sc_core::sc_signal_inout_if<T>& signal,
             std::string_view unit = {}) {
    const auto input = federate_.input<T>(name, unit);
    if (input.has_value()) signal.write(input.value());
    on<T>(name, [&signal](const T& value) { signal.write(value); }, unit);
  }

  // Declares a topic that follows a signal. It has the first value and each change, once no delta
  // cycle is left at that time.
  template <class T>
  void output(std::string_view name, const sc_core::sc_signal_in_if<T>& signal,
              std::string_view unit = {}) {
    watch([&signal, topic = federate_.output<T>(name, unit),
           last = std::optional<Value>()]() mutable {
      // By the bytes, since a NaN differs from itself.
      const auto encoded = Codec<T>::encode(signal.read());
      const ValueView value = encoded;
      if (last && last->data() == value.data()) return;
      last.emplace(value);
      topic.publish(signal.read());
    });
  }

  // Takes the place of sc_start. Returns false once the run is over, and has then called sc_stop.
  // Returns true if the model called sc_stop: the program may then publish, and leave. An exception
  // or SC_REPORT_ERROR is an error at its time. If the run has failed, this throws Error.
  bool run();

 private:
  class Kernel;

  void listen(std::string_view input, std::string_view unit,
              std::function<void(ValueView, const Id&)> handler);
  void watch(std::function<void()> look);

  Federate& federate_;
  std::unique_ptr<Kernel> kernel_;
};

namespace detail {

// An sc_int or sc_uint travels as an integer. One that does not fit is refused, not cut short.
template <class T, class Whole>
struct BitsCodec {
  static auto encode(const T& bits) { return Codec<Whole>::encode(bits.value()); }
  static T decode(ValueView value) {
    const auto whole = value.as<Whole>();
    const T bits = whole;
    if (static_cast<Whole>(bits.value()) != whole) {
      throw Error(ErrorCode::type, std::to_string(whole) + " does not fit " +
                                       std::to_string(bits.length()) + " bits");
    }
    return bits;
  }
};

}  // namespace detail

template <int kBits>
struct Codec<sc_dt::sc_int<kBits>> : detail::BitsCodec<sc_dt::sc_int<kBits>, std::int64_t> {};
template <int kBits>
struct Codec<sc_dt::sc_uint<kBits>> : detail::BitsCodec<sc_dt::sc_uint<kBits>, std::uint64_t> {};

}  // namespace tactus
