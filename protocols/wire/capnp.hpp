// Cap'n Proto and the schema. Only this folder includes it.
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
#include <schemas/wire.capnp.h>
