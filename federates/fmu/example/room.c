// The example's FMU, for FMI 3.0: a room that a heater warms and whose walls lose heat.
//   capacity * temperature' = power - loss * (temperature - outside)
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef enum { kOk = 0, kError = 3 } Status;

// The value references of modelDescription.xml.
enum { kTime, kPower, kTemperature, kOutside, kLoss, kCapacity, kCount };

typedef struct {
  double values[kCount];
} Room;

const char* fmi3GetVersion(void) { return "3.0"; }

Status fmi3Reset(Room* room) {
  *room = (Room){{[kTemperature] = 10, [kOutside] = 5, [kLoss] = 100, [kCapacity] = 1e5}};
  return kOk;
}

Room* fmi3InstantiateCoSimulation(const char* name, const char* token, const char* resources,
                                  bool visible, bool logging, bool event_mode, bool early_return,
                                  const uint32_t* intermediates, size_t count, void* environment,
                                  void (*logger)(void), void (*update)(void)) {
  Room* room = malloc(sizeof *room);
  if (room != NULL) fmi3Reset(room);
  return room;
}

void fmi3FreeInstance(Room* room) { free(room); }

Status fmi3EnterInitializationMode(Room* room, bool has_tolerance, double tolerance, double start,
                                   bool has_stop, double stop) {
  room->values[kTime] = start;
  return kOk;
}

Status fmi3ExitInitializationMode(Room* room) { return kOk; }
Status fmi3Terminate(Room* room) { return kOk; }

Status fmi3GetFloat64(Room* room, const uint32_t* references, size_t count, double* values,
                      size_t size) {
  for (size_t at = 0; at < count; ++at) {
    if (references[at] >= kCount) return kError;
    values[at] = room->values[references[at]];
  }
  return kOk;
}

Status fmi3SetFloat64(Room* room, const uint32_t* references, size_t count, const double* values,
                      size_t size) {
  for (size_t at = 0; at < count; ++at) {
    if (references[at] >= kCount) return kError;
    room->values[references[at]] = values[at];
  }
  return kOk;
}

// The power is constant over a step, so the solution is exact.
Status fmi3DoStep(Room* room, double from, double length, bool is_final, bool* event, bool* ends,
                  bool* early, double* reached) {
  double* v = room->values;
  const double settled = v[kOutside] + v[kPower] / v[kLoss];
  v[kTemperature] = settled + (v[kTemperature] - settled) * exp(-length * v[kLoss] / v[kCapacity]);
  *reached = v[kTime] = from + length;
  *event = *ends = *early = false;
  return kOk;
}

Status fmi3GetFMUState(Room* room, Room** state) {
  if (*state == NULL) *state = malloc(sizeof *room);
  if (*state == NULL) return kError;
  **state = *room;
  return kOk;
}

Status fmi3SetFMUState(Room* room, const Room* state) {
  *room = *state;
  return kOk;
}

Status fmi3SerializedFMUStateSize(Room* room, const Room* state, size_t* size) {
  *size = sizeof *state;
  return kOk;
}

Status fmi3SerializeFMUState(Room* room, const Room* state, uint8_t* bytes, size_t size) {
  if (size != sizeof *state) return kError;
  memcpy(bytes, state, size);
  return kOk;
}

Status fmi3DeserializeFMUState(Room* room, const uint8_t* bytes, size_t size, Room** state) {
  if (size != sizeof **state || fmi3GetFMUState(room, state) != kOk) return kError;
  memcpy(*state, bytes, size);
  return kOk;
}

Status fmi3FreeFMUState(Room* room, Room** state) {
  free(*state);
  *state = NULL;
  return kOk;
}
