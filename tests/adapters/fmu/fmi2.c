// The FMI 2.0 face of the tests' FMUs.
#include <stdio.h>

#include "model.h"

typedef void (*Logger)(void*, const char* name, Status, const char* category, const char*, ...);

typedef struct {
  Logger logger;
  void (*others[3])(void);
  void* environment;
} Callbacks;

static void log_message(Fmu* fmu, Status status, const char* message) {
  ((Logger)fmu->logger)(fmu->environment, fmu->name, status, "logStatusError", "%s", message);
}

const char* fmi2GetTypesPlatform(void) { return "default"; }
const char* fmi2GetVersion(void) { return "2.0"; }

Fmu* fmi2Instantiate(const char* name, int type, const char* guid, const char* resources,
                     const Callbacks* callbacks, int visible, int logs) {
  Fmu* fmu = type == 1 ? create(name, guid) : NULL;
  if (fmu == NULL) return NULL;
  fmu->logs = logs;
  fmu->log = log_message;
  fmu->logger = (void (*)(void))callbacks->logger;
  fmu->environment = callbacks->environment;
  return fmu;
}

void fmi2FreeInstance(Fmu* fmu) { destroy(fmu); }

Status fmi2SetDebugLogging(Fmu* fmu, int logs, size_t count, const char* const* categories) {
  fmu->logs = logs;
  return kOk;
}

Status fmi2SetupExperiment(Fmu* fmu, int has_tolerance, double tolerance, double start,
                           int has_stop, double stop) {
  if (has_tolerance) printf("tolerance %g\n", tolerance);
  fmu->state.start = fmu->state.time = start;
  fmu->has_stop = has_stop;
  fmu->stop = stop;
  return pass(fmu, kInstantiated, 0);
}

Status fmi2EnterInitializationMode(Fmu* fmu) { return pass(fmu, kInstantiated, kInitializing); }
Status fmi2ExitInitializationMode(Fmu* fmu) { return exit_initialization(fmu); }
Status fmi2Terminate(Fmu* fmu) { return pass(fmu, kStepping, kEnded); }
Status fmi2GetFMUstate(Fmu* fmu, State** state) { return get_state(fmu, state); }
Status fmi2SetFMUstate(Fmu* fmu, const State* state) { return set_state(fmu, state); }
Status fmi2SerializedFMUstateSize(Fmu* fmu, const State* state, size_t* size) {
  return serialized_size(size);
}
Status fmi2SerializeFMUstate(Fmu* fmu, const State* state, char* bytes, size_t size) {
  return serialize(state, bytes, size);
}
Status fmi2DeSerializeFMUstate(Fmu* fmu, const char* bytes, size_t size, State** state) {
  return deserialize(fmu, bytes, size, state);
}
Status fmi2FreeFMUstate(Fmu* fmu, State** state) { return free_state(fmu, state); }

Status fmi2DoStep(Fmu* fmu, double from, double length, int is_final) {
  bool is_early = false;
  const Status status = do_step(fmu, from, length, is_final, &is_early);
  return status == kOk && fmu->state.wants_to_end ? kDiscard : status;
}

Status fmi2GetBooleanStatus(Fmu* fmu, int kind, int* value) {
  *value = fmu->state.wants_to_end;
  return kind == 3 ? kOk : kDiscard;
}

Status fmi2GetRealStatus(Fmu* fmu, int kind, double* value) {
  *value = fmu->state.time;
  return kind == 2 ? kOk : kDiscard;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define ACCESS(Name, Type, get, set)                                                             \
  Status fmi2Get##Name(Fmu* fmu, const uint32_t* references, size_t count, Type* values) {       \
    for (size_t at = 0; at < count; ++at) {                                                      \
      const Element* element = to_read(fmu, references[at]);                                     \
      if (element == NULL) return kError;                                                        \
      values[at] = element->get;                                                                 \
    }                                                                                            \
    return kOk;                                                                                  \
  }                                                                                              \
  Status fmi2Set##Name(Fmu* fmu, const uint32_t* references, size_t count, Type const* values) { \
    for (size_t at = 0; at < count; ++at) {                                                      \
      Element* element = to_write(fmu, references[at], false);                                   \
      if (element == NULL) return kError;                                                        \
      set;                                                                                       \
    }                                                                                            \
    return kOk;                                                                                  \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define UNSUPPORTED(name) \
  Status fmi2##name(void) { return kError; }

// clang-format off
ACCESS(Real, double, real, element->real = values[at])
ACCESS(Integer, int, whole, element->whole = values[at])
ACCESS(Boolean, int, whole, element->whole = values[at])
ACCESS(String, const char*, text, snprintf(element->text, sizeof element->text, "%s", values[at]))

UNSUPPORTED(Reset) UNSUPPORTED(GetDirectionalDerivative) UNSUPPORTED(CancelStep)
UNSUPPORTED(SetRealInputDerivatives) UNSUPPORTED(GetRealOutputDerivatives) UNSUPPORTED(GetStatus)
UNSUPPORTED(GetIntegerStatus) UNSUPPORTED(GetStringStatus)
