// The C programs of test_c_api.py. The argument picks one. Each prints what it finds.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <tactus/tactus.h>

static tactus_member_t* self;

// Prints the member's error under a label, and clears it.
static void show(const char* label) {
  printf("%s: %d %s\n", label, tactus_error_code(self), tactus_error_message(self));
  fflush(stdout);
  tactus_clear_error(self);
}

static bool next(void) { return tactus_advance_to_next_event(self, tactus_no_time()); }

static void idle(void) {
  while (next()) continue;
}

static void facts(void) {
  printf("%s %u/%u %" PRIu64 " %g %s %u\n", tactus_name(self), tactus_index(self),
         tactus_count(self), tactus_seed(self), tactus_lookahead(self), tactus_start_date(self),
         tactus_iteration(self));
  const char* label = tactus_as_text(tactus_param(self, "label"));
  const char* other = tactus_as_text(tactus_param_or(self, "other", tactus_text("fallback")));
  for (size_t at = 0; tactus_param_name(self, at) != NULL; ++at) puts(tactus_param_name(self, at));
  tactus_input_t* in = tactus_input(self, "in", "cm");
  printf("%d %g [%s] %d\n", tactus_has_value(in), tactus_as_number(tactus_value(in)),
         tactus_as_text(tactus_value(in)), in == tactus_input(self, "in", NULL));
  tactus_advance_to(self, tactus_parse_time(self, "2 min"));
  tactus_advance_by(self, tactus_ticks(1));
  printf("%s %s %g %s\n", label, other, tactus_as_number(tactus_value(in)),
         tactus_format_time(self, tactus_ticks(tactus_tag(self).ticks)));
  idle();
}

static void advance_inside(void* user, const void* data, size_t size) {
  (void)user, (void)data, (void)size;
  next();
  show("advance in a callback");
  tactus_close(self);
  show("close in a callback");
}

static tactus_value_t first(void* user, const tactus_value_t* arguments, size_t count) {
  (void)user, (void)count;
  return arguments[0];
}

static void mistakes(void) {
  tactus_input_t* in = tactus_input(self, "in", NULL);
  tactus_output_t* out = tactus_output(self, "out", "m");
  double numbers[2];
  tactus_value_t broken = tactus_null();
  broken.type = 77;
#define SHOW(call) ((void)(call), show(#call))
  SHOW(tactus_input(self, NULL, NULL));
  SHOW(tactus_output(self, "out", "s"));
  SHOW(tactus_param(self, NULL));
  SHOW(tactus_publish(out, tactus_text(NULL)));
  SHOW(tactus_publish(out, tactus_vector(numbers, (size_t)-1)));
  SHOW(tactus_publish(out, broken));
  SHOW(tactus_publish(out, tactus_json("{\"a\": 1")));
  SHOW(tactus_publish_to(out, NULL, tactus_json("[1] [2]"), tactus_no_time(), 0));
  SHOW(tactus_promise(self, tactus_no_time(), 0));
  SHOW(tactus_promise(self, tactus_seconds(1), 2));
  SHOW(tactus_enable_rollback(self, NULL, NULL, NULL));
  SHOW(tactus_enable_checkpoints(self, NULL, advance_inside, NULL));
  SHOW(tactus_refuse(self, NULL));
  SHOW(tactus_on_commit(self, advance_inside, NULL, NULL, 8));
  SHOW(tactus_random_below(self, 0));
  SHOW(tactus_serve(self, first, NULL));
  SHOW(tactus_parse_time(self, "soon"));
  SHOW(tactus_to_ticks(self, tactus_seconds(-1)));
  next();
  SHOW(tactus_attribute(self, "late", NULL));
  SHOW(tactus_as_number(tactus_value(in)));
  SHOW(tactus_as_text(tactus_event(self, 0)->value));
  SHOW(tactus_as_vector(tactus_value(in), numbers, 2));
  SHOW(tactus_as_bytes(tactus_value(in), numbers, 2));
  SHOW(tactus_as_complex(tactus_value(in), NULL, NULL));
  SHOW(tactus_as_vector(tactus_value(in), NULL, 0));
  tactus_on_commit(self, advance_inside, NULL, NULL, 0);
  idle();
  show("end");
}

// Returns how many calls took a NULL handle for anything but a mistake.
static int nulls(void) {
  const tactus_time_t time = tactus_seconds(1);
  const tactus_value_t value = tactus_null();
  const tactus_code_t codes[] = {tactus_error_code(NULL),
                                 tactus_close(NULL),
                                 tactus_reject_param(NULL, "a", "b"),
                                 tactus_refuse(NULL, "a"),
                                 tactus_fail(NULL, "a"),
                                 tactus_publish(NULL, value),
                                 tactus_publish_to(NULL, "a", value, time, 0),
                                 tactus_set(NULL, value),
                                 tactus_resign(NULL),
                                 tactus_set_lookahead(NULL, time),
                                 tactus_promise(NULL, time, 0),
                                 tactus_appoint(NULL, "a", time),
                                 tactus_enable_rollback(NULL, NULL, NULL, NULL),
                                 tactus_enable_checkpoints(NULL, NULL, NULL, NULL),
                                 tactus_on_commit(NULL, NULL, NULL, NULL, 0),
                                 tactus_serve(NULL, first, NULL)};
  int wrong = tactus_advance_to(NULL, time) || tactus_advance_by(NULL, time) || next() ||
              tactus_input(NULL, "a", NULL) || tactus_has_value(NULL) || tactus_updated(NULL) ||
              tactus_event(NULL, 0) || tactus_event_count(NULL) || tactus_random(NULL) ||
              *tactus_name(NULL) || tactus_as_integer(tactus_param(NULL, "a")) ||
              tactus_value(NULL).type || !*tactus_error_message(NULL);
  for (size_t at = 0; at < sizeof codes / sizeof *codes; ++at) {
    wrong += codes[at] != TACTUS_ERROR_USAGE;
  }
  tactus_clear_error(NULL);
  return wrong;
}

// Checks nothing, as programs do.
static void careless(void) {
  tactus_input_t* in = tactus_input(self, "in", NULL);
  tactus_attribute_t* got = tactus_attribute(self, "got", NULL);
  tactus_as_number(tactus_param_or(self, "gain", tactus_number(1)));
  while (next()) tactus_set(got, tactus_number(tactus_as_number(tactus_value(in))));
}

static void promises(void) {
  tactus_output_t* out = tactus_output(self, "out", NULL);
  const char* kind = tactus_as_text(tactus_param(self, "kind"));
  const tactus_time_t five = tactus_seconds(5);
  const tactus_time_t delay = tactus_as_time(tactus_param(self, "delay"));
  if (strcmp(kind, "lookahead") == 0) tactus_set_lookahead(self, tactus_seconds(4));
  if (strcmp(kind, "promise") == 0) tactus_promise(self, five, TACTUS_PROMISE_UNCONDITIONAL);
  if (strcmp(kind, "conditional") == 0) tactus_promise(self, five, TACTUS_PROMISE_CONDITIONAL);
  if (strcmp(kind, "appointment") == 0) tactus_appoint(self, "sink", five);
  tactus_advance_to(self, tactus_seconds(1));
  tactus_publish_to(out, NULL, tactus_null(), delay, 0);
}

static const void* save(void* total, size_t* size) {
  *size = sizeof(double);
  return total;
}

static const void* save_nothing(void* user, size_t* size) {
  *size = 8;
  return (void)user, NULL;
}

static void restore(void* total, const void* saved, size_t size) { memcpy(total, saved, size); }

// Runs ahead of its input if it may. At 5 s it makes a mistake, unless the input has come.
static void hasty(tactus_save_t saver) {
  static double total;
  tactus_input_t* in = tactus_input(self, "in", NULL);
  tactus_attribute_t* attribute = tactus_attribute(self, "total", NULL);
  tactus_enable_rollback(self, saver, restore, &total);
  while (tactus_advance_by(self, tactus_seconds(1))) {
    total += 1 + tactus_as_number(tactus_value(in));
    tactus_set(attribute, tactus_number(total));
    if (tactus_now(self) != 5 || tactus_has_value(in)) continue;
    tactus_parse_time(self, "never");
    FILE* mark = fopen("ahead.reached", "w");
    if (mark != NULL) fclose(mark);
  }
}

// The first argument times the sum of the second, and a failure beyond the parameter.
static tactus_value_t evaluate(void* most, const tactus_value_t* arguments, size_t count) {
  if (count != 2 || arguments[0].type == TACTUS_TYPE_NULL) return tactus_null();
  double pair[2] = {0, 0};
  tactus_as_vector(arguments[1], pair, 2);
  const double value = tactus_as_number(arguments[0]) * (pair[0] + pair[1]);
  if (value > *(double*)most) tactus_fail(self, "that is too much");
  return tactus_number(value);
}

// As a header with one more field would have them.
struct later_options {
  tactus_join_options_t known;
  int64_t added;
};

static int join_with_size(size_t size, int64_t added) {
  const struct later_options options = {.known = {.size = size}, .added = added};
  return tactus_close(tactus_join(&options.known));
}

int main(int count, char** words) {
  const char* name = count > 1 ? words[1] : "";
#define IS(text) (strcmp(name, text) == 0)
  if (IS("version")) {
    printf("tactus %d.%d.%d\n", TACTUS_VERSION_MAJOR, TACTUS_VERSION_MINOR, TACTUS_VERSION_PATCH);
    return 0;
  }
  if (IS("nulls")) return nulls();
  if (IS("sizeless")) return join_with_size(0, 0);
  if (IS("later")) return join_with_size(sizeof(struct later_options), 0);
  if (IS("later-set")) return join_with_size(sizeof(struct later_options), 1);
  const tactus_join_options_t options = {.size = sizeof options,
                                         .rti = count > 3 ? words[2] : NULL,
                                         .federate = count > 3 ? words[3] : NULL,
                                         .timeout = IS("impatient") ? 0.05 : 0};
  self = IS("function") ? tactus_join_function(NULL) : tactus_join(&options);
  if (IS("function")) {
    double most = tactus_as_number(tactus_param(self, "most"));
    tactus_serve(self, evaluate, &most);
  }
  if (IS("facts")) facts();
  if (IS("mistakes")) mistakes();
  if (IS("careless") || IS("impatient")) careless();
  if (IS("promises")) promises();
  if (IS("json")) {
    const char* text = tactus_as_text(tactus_param(self, "text"));
    tactus_publish(tactus_output(self, "out", NULL), tactus_json(text));
  }
  if (IS("hasty")) hasty(save);
  if (IS("unsaved")) hasty(save_nothing);
  if (IS("rejects")) tactus_reject_param(self, "gain", "must be at least 1");
  if (IS("refuses")) tactus_refuse(self, "it needs a step");
  if (IS("timeless")) printf("%d\n", tactus_advance_by(self, tactus_no_time()));
  if (IS("fails") && tactus_advance_to(self, tactus_seconds(3))) {
    tactus_fail(self, "the valve is stuck");
    printf("%d\n", next());
  }
  if (IS("quits") && tactus_advance_to(self, tactus_seconds(3))) {
    tactus_parse_time(self, "never");
    tactus_resign(self);
  }
  return tactus_close(self);
}
