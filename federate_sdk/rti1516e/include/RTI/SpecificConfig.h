// The macros that adapt the API of IEEE 1516.1-2010 to this platform and to each version of C++.
#ifndef RTI_SpecificConfig_h
#define RTI_SpecificConfig_h

#include <cstddef>
#include <memory>

#define RTI_EXPORT __attribute__((visibility("default")))
#define RTI_EXPORT_FEDTIME RTI_EXPORT

// No declaration here lists its exceptions, so an override compiles with a list or without one.
#define RTI_THROW(...)
#define RTI_NOEXCEPT noexcept

// What factories and clone() return.
#define RTI_UNIQUE_PTR ::rti1516e::tactus_detail::Owner

// The standard's type is std::auto_ptr, which converts to std::unique_ptr and std::shared_ptr. An
// override must name the very same type, so one that returns std::unique_ptr needs
// RTI_USE_UNIQUE_PTR. The two are laid out and returned alike, and one library serves both.
#if !defined(RTI_USE_UNIQUE_PTR) && defined(__GLIBCXX__) && !_GLIBCXX_USE_DEPRECATED
#define RTI_USE_UNIQUE_PTR
#endif

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

namespace rti1516e {
namespace tactus_detail {

template <class T>
#ifdef RTI_USE_UNIQUE_PTR
using Owner = std::unique_ptr<T>;
#else
using Owner = std::auto_ptr<T>;
#endif

}  // namespace tactus_detail

#ifndef RTI_USE_UNIQUE_PTR
using std::auto_ptr;  // Some RTIs have it in this namespace.

// The tests for null that a program may make of a result that it holds as `auto`.
template <class T>
bool operator!(const std::auto_ptr<T>& owner) {
  return owner.get() == nullptr;
}
template <class T>
bool operator==(const std::auto_ptr<T>& owner, std::nullptr_t) {
  return owner.get() == nullptr;
}
template <class T>
bool operator!=(const std::auto_ptr<T>& owner, std::nullptr_t) {
  return owner.get() != nullptr;
}
#endif

}  // namespace rti1516e

#pragma GCC diagnostic pop

// Silences what a program is told of its own throw lists and its own uses of std::auto_ptr.
#ifdef RTI_DISABLE_WARNINGS
#pragma GCC diagnostic ignored "-Wdeprecated"
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

#endif
