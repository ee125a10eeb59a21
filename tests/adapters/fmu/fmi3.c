// The FMI 3.0 face of the tests' FMUs.
#include <stdio.h>
#include <string.h>

#include "model.h"

typedef void (*Logger)(void*, Status, const char* category, const char* message);

static void log_message(Fmu* fmu, Status status, const char* message) {
  ((Logger)fmu->logger)(fmu->environment, status, "logStatusError", message);
}

const char* fmi3GetVersion(void) { return "3.0"; }

Fmu* fmi3InstantiateCoSimulation(const char* name, const char* token, const char* resources,
                                 bool visible, bool logs, bool uses_events, bool may_return_early,
                                 const uint32_t* intermediates, size_t count, void* environment,
                                 Logger logger, void (*update)(void)) {
  // Under this name it refuses the event mode that its description claims.
  if (uses_events && strcmp(name, "boaster") == 0) return NULL;
  Fmu* fmu = create(name, token);
  if (fmu == NULL) return NULL;
  fmu->logs = logs;
  fmu->log = log_message;
  fmu->logger = (void (*)(void))logger;
  fmu->environment = environment;
  fmu->uses_events = uses_events;
  fmu->may_return_early = may_return_early;
  return fmu;
}

void fmi3FreeInstance(Fmu* fmu) { destroy(fmu); }

Status fmi3SetDebugLogging(Fmu* fmu, bool logs, size_t count, const char* const* categories) {
  fmu->logs = logs;
  return kOk;
}

Status fmi3EnterInitializationMode(Fmu* fmu, bool has_tolerance, double tolerance, double start,
                                   bool has_stop, double stop) {
  if (has_tolerance) printf("tolerance %g\n", tolerance);
  fmu->state.start = fmu->state.time = start;
  fmu->has_stop = has_stop;
  fmu->stop = stop;
  return pass(fmu, kInstantiated, kInitializing);
}

Status fmi3EnterConfigurationMode(Fmu* fmu) { return pass(fmu, kInstantiated, kConfiguring); }
Status fmi3ExitConfigurationMode(Fmu* fmu) { return pass(fmu, kConfiguring, kInstantiated); }
Status fmi3ExitInitializationMode(Fmu* fmu) { return exit_initialization(fmu); }
Status fmi3EnterEventMode(Fmu* fmu) {
  return pass(fmu, fmu->uses_events ? kStepping : 0, kInEvent);
}
Status fmi3EnterStepMode(Fmu* fmu) { return pass(fmu, kInEvent, kStepping); }
Status fmi3Terminate(Fmu* fmu) { return pass(fmu, kStepping | kInEvent, kEnded); }
Status fmi3Reset(Fmu* fmu) { return kError; }
Status fmi3GetFMUState(Fmu* fmu, State** state) { return get_state(fmu, state); }
Status fmi3SetFMUState(Fmu* fmu, const State* state) { return set_state(fmu, state); }
Status fmi3SerializedFMUStateSize(Fmu* fmu, const State* state, size_t* size) {
  return serialized_size(size);
}
Status fmi3SerializeFMUState(Fmu* fmu, const State* state, char* bytes, size_t size) {
  return serialize(state, bytes, size);
}
Status fmi3DeserializeFMUState(Fmu* fmu, const char* bytes, size_t size, State** state) {
  return deserialize(fmu, bytes, size, state);
}
Status fmi3FreeFMUState(Fmu* fmu, State** state) { return free_state(fmu, state); }

Status fmi3DoStep(Fmu* fmu, double from, double length, bool is_final, bool* has_event, bool* ends,
                  bool* is_early, double* reached) {
  *is_early = false;
  const Status status = do_step(fmu, from, length, is_final, is_early);
  if (*is_early) printf("early at %g\n", fmu->state.time);
  *has_event = fmu->state.has_event;
  *ends = fmu->state.wants_to_end;
  *reached = fmu->state.time;
  return status;
}

Status fmi3UpdateDiscreteStates(Fmu* fmu, bool* again, bool* ends, bool* nominals, bool* states,
                                bool* has_next, double* next) {
  *again = fmu->state.has_event;  // So that the importer must iterate.
  if (fmu->state.has_event) fmu->model->on_event(fmu);
  fmu->state.has_event = *nominals = *states = false;
  *ends = fmu->state.wants_to_end;
  *has_next = strcmp(fmu->model->token, "Stair") == 0;
  *next = (double)WHOLE(1);
  return pass(fmu, kInEvent, 0);
}

Status fmi3GetClock(Fmu* fmu, const uint32_t* references, size_t count, bool* values) {
  for (size_t at = 0; at < count; ++at) {
    values[at] = WHOLE(references[at]) != 0;
    WHOLE(references[at]) = 0;
  }
  return pass(fmu, kInEvent, 0);
}

Status fmi3SetClock(Fmu* fmu, const uint32_t* references, size_t count, const bool* values) {
  for (size_t at = 0; at < count; ++at) {
    if (values[at]) fmu->model->on_clock(fmu, references[at]);
  }
  return pass(fmu, kInEvent, 0);
}

// Only the countdown is asked about.
Status fmi3GetIntervalDecimal(Fmu* fmu, const uint32_t* references, size_t count, double* intervals,
                              int* news) {
  *intervals = 0.125;
  *news = fmu->state.has_countdown ? 2 : fmu->state.mode == kInEvent;
  fmu->state.has_countdown = false;
  return pass(fmu, kInitializing | kInEvent, 0);
}

// The variables of one call are of one size, which is all that the tests need.
#define FOR_EACH(open)                                      \
  for (size_t at = 0; at < size; ++at) {                    \
    const size_t each = size / count;                       \
    const uint32_t reference = references[at / each];       \
    Element* element = open;                                \
    if (element == NULL || each > kElements) return kError; \
    element += at % each;

#define END_EACH \
  }              \
  return kOk;

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-signed-char-misuse)
#define ACCESS(Name, Type, is_discrete, get, set)                                              \
  Status fmi3Get##Name(Fmu* fmu, const uint32_t* references, size_t count, Type* values,       \
                       size_t size) {                                                          \
    FOR_EACH(to_read(fmu, reference)) values[at] = element->get;                               \
    END_EACH                                                                                   \
  }                                                                                            \
  Status fmi3Set##Name(Fmu* fmu, const uint32_t* references, size_t count, Type const* values, \
                       size_t size) {                                                          \
    FOR_EACH(to_write(fmu, reference, is_discrete)) set;                                       \
    END_EACH                                                                                   \
  }
#define REALS(Name, Type) ACCESS(Name, Type, false, real, element->real = values[at])
#define WHOLES(Name, Type) ACCESS(Name, Type, true, whole, element->whole = values[at])

// clang-format off
REALS(Float32, float) REALS(Float64, double) WHOLES(Boolean, bool)
WHOLES(Int8, int8_t) WHOLES(Int16, int16_t) WHOLES(Int32, int32_t) WHOLES(Int64, int64_t)
WHOLES(UInt8, uint8_t) WHOLES(UInt16, uint16_t) WHOLES(UInt32, uint32_t) WHOLES(UInt64, uint64_t)
ACCESS(String, const char*, true, text,
       snprintf(element->text, sizeof element->text, "%s", values[at]))
// NOLINTEND(bugprone-macro-parentheses,bugprone-signed-char-misuse)

Status fmi3GetBinary(Fmu* fmu, const uint32_t* references, size_t count, size_t* lengths,
                     const char** values, size_t size) {
  FOR_EACH(to_read(fmu, reference))
    lengths[at] = element->length;
    values[at] = element->text;
  END_EACH
}

Status fmi3SetBinary(Fmu* fmu, const uint32_t* references, size_t count, const size_t* lengths,
                     const char* const* values, size_t size) {
  FOR_EACH(to_write(fmu, reference, true))
    if (lengths[at] > sizeof element->text) return kError;
    memcpy(element->text, values[at], element->length = lengths[at]);
  END_EACH
}
