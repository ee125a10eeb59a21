// Cap'n Proto's own headers. Include this before that of any schema.
#pragma once

#include <kj/string.h>

// Cap'n Proto 0.9 counts on a reversed comparison that Clang 16 and later no longer consider.
#if defined(__clang__)
namespace kj {
inline bool operator==(const char* a, const StringPtr& b) { return b == StringPtr(a); }
inline bool operator!=(const char* a, const StringPtr& b) { return b != StringPtr(a); }
}  // namespace kj
#endif

#include <capnp/message.h>
#include <capnp/serialize.h>
#include <kj/io.h>
