// The version of Tactus that these headers belong to, for C and C++.
#ifndef TACTUS_VERSION_H
#define TACTUS_VERSION_H

#define TACTUS_VERSION_MAJOR 0
#define TACTUS_VERSION_MINOR 1
#define TACTUS_VERSION_PATCH 0

#endif
