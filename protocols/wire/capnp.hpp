// Cap'n Proto and the wire's schema.
#pragma once

#include "schemas/capnp.hpp"
#include "schemas/wire.capnp.h"
