// Nodes that pass values of every type among themselves. traffic.cpp is the same program in C++.
#include <stdio.h>
#include <string.h>
#include <tactus/tactus.h>

typedef struct {
  int64_t calls;
  double sum;
} state_t;

static const void* save(void* state, size_t* size) {
  *size = sizeof(state_t);
  return state;
}

static void restore(void* state, const void* saved, size_t size) { memcpy(state, saved, size); }

static void write_line(void* file, const void* line, size_t size) { fwrite(line, 1, size, file); }

static double weigh(tactus_value_t value) {
  double parts[2] = {0, 0};
  switch (value.type) {
    case TACTUS_TYPE_NULL:
      return 0.5;
    case TACTUS_TYPE_BOOLEAN:
      return tactus_as_boolean(value);
    case TACTUS_TYPE_INTEGER:
      return (double)tactus_as_integer(value);
    case TACTUS_TYPE_NUMBER:
      return tactus_as_number(value);
    case TACTUS_TYPE_TEXT:
      return (double)strlen(tactus_as_text(value));
    case TACTUS_TYPE_BYTES:
      tactus_as_bytes(value, parts, sizeof parts);
      break;
    case TACTUS_TYPE_COMPLEX:
      tactus_as_complex(value, &parts[0], &parts[1]);
      break;
    default:
      tactus_as_vector(value, parts, 2);
  }
  return parts[0] - 2 * parts[1];
}

static tactus_value_t make(uint64_t type, const double parts[2]) {
  const tactus_value_t all[] = {tactus_null(),
                                tactus_boolean(parts[0] > 0.5),
                                tactus_integer((int64_t)(parts[0] * 100)),
                                tactus_number(parts[1]),
                                tactus_text("a text of some length, with an é"),
                                tactus_bytes(parts, 2 * sizeof(double)),
                                tactus_vector(parts, 2),
                                tactus_json("[1,2]"),
                                tactus_complex(parts[0], parts[1])};
  return all[type];
}

int main(void) {
  tactus_member_t* federate = tactus_join(NULL);
  tactus_input_t* in = tactus_input(federate, "in", NULL);
  tactus_output_t* out = tactus_output(federate, "out", NULL);
  tactus_attribute_t* sum = tactus_attribute(federate, "sum", NULL);
  const double mean = tactus_as_number(tactus_param(federate, "mean"));
  const int64_t last = tactus_as_integer(tactus_param_or(federate, "calls", tactus_integer(150)));
  const int64_t pause = tactus_to_ticks(federate, tactus_as_time(tactus_param(federate, "pause")));
  state_t state = {0, 0};
  tactus_enable_rollback(federate, save, restore, &state);

  while (tactus_advance_to_next_event(federate, tactus_ticks(tactus_tag(federate).ticks + pause))) {
    const tactus_event_t* event = NULL;
    for (size_t at = 0; (event = tactus_event(federate, at)) != NULL; ++at) {
      state.sum += weigh(event->value) + event->time + event->priority + event->tag.microstep;
    }
    if (tactus_updated(in)) state.sum += weigh(tactus_value(in));
    tactus_set(sum, tactus_number(state.sum));

    const double parts[2] = {tactus_random_uniform(federate), state.sum / 1000};
    const tactus_value_t value = make(tactus_random_below(federate, 9), parts);
    const double delay = 0.01 + tactus_random_exponential(federate, mean);
    const int32_t priority = (int32_t)(tactus_random(federate) % 5) - 2;
    event = tactus_event(federate, 0);
    if (event == NULL) {
      tactus_publish(out, value);
    } else {
      tactus_publish_to(out, event->sender, value, tactus_seconds(delay), priority);
    }

    char line[100];
    const int size = snprintf(line, sizeof line, "%s[%u] %s %zu\n", tactus_name(federate),
                              tactus_index(federate),
                              tactus_format_time(federate, tactus_seconds(tactus_now(federate))),
                              tactus_event_count(federate));
    tactus_on_commit(federate, write_line, stdout, line, (size_t)size);
    if (++state.calls == last) tactus_resign(federate);
  }
  return tactus_close(federate);
}
