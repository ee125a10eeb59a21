// The nine kinds of handle. A new one is invalid. All federates of an execution have the same
// handle for the same thing.
#ifndef RTI_Handle_h
#define RTI_Handle_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>

// The destructor is not trivial, as in the standard, so that no compiler warns of an unused handle.
// A handle is encoded as the MOM's HLAhandle: a count of bytes, and then its words, all big-endian.
#define TACTUS_HANDLE_CLASS(Kind, words)                                                           \
  class RTI_EXPORT Kind {                                                                          \
   public:                                                                                         \
    Kind() : _words() {}                                                                           \
    Kind(Kind const&) = default;                                                                   \
    Kind& operator=(Kind const&) = default;                                                        \
    ~Kind() noexcept {}                                                                            \
                                                                                                   \
    bool isValid() const { return _words[0] != 0; }                                                \
    bool operator==(Kind const& other) const {                                                     \
      return _words[0] == other._words[0] && sender() == other.sender();                           \
    }                                                                                              \
    bool operator!=(Kind const& other) const { return !(*this == other); }                         \
    bool operator<(Kind const& other) const {                                                      \
      return sender() != other.sender() ? sender() < other.sender() : _words[0] < other._words[0]; \
    }                                                                                              \
    long hash() const { return static_cast<long>(_words[0] ^ sender() << 32); }                    \
                                                                                                   \
    VariableLengthData encode() const;                                                             \
    void encode(VariableLengthData& buffer) const;                                                 \
    size_t encode(void* buffer, size_t size) const;                                                \
    size_t encodedLength() const { return 4 + sizeof _words; }                                     \
    std::wstring toString() const;                                                                 \
                                                                                                   \
   private:                                                                                        \
    friend class HandleFriend;                                                                     \
    std::uint64_t sender() const { return (words) > 1 ? _words[(words) / 2] : 0; }                 \
    std::uint64_t _words[words];                                                                   \
  };                                                                                               \
  RTI_EXPORT std::wostream& operator<<(std::wostream& stream, Kind const& handle);

#define DEFINE_HANDLE_CLASS(Kind) TACTUS_HANDLE_CLASS(Kind, 1)

namespace rti1516e {

DEFINE_HANDLE_CLASS(FederateHandle)
DEFINE_HANDLE_CLASS(ObjectClassHandle)
DEFINE_HANDLE_CLASS(InteractionClassHandle)
DEFINE_HANDLE_CLASS(ObjectInstanceHandle)
DEFINE_HANDLE_CLASS(AttributeHandle)
DEFINE_HANDLE_CLASS(ParameterHandle)
DEFINE_HANDLE_CLASS(DimensionHandle)
DEFINE_HANDLE_CLASS(RegionHandle)

// The message's serial number, its sender and its time.
TACTUS_HANDLE_CLASS(MessageRetractionHandle, 3)

}  // namespace rti1516e

#endif
