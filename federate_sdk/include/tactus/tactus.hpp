// The whole C++ SDK of Tactus.
#pragma once

#include "tactus/federate.hpp"
#include "tactus/function.hpp"
#include "tactus/model.hpp"
#include "tactus/uniformized.hpp"
