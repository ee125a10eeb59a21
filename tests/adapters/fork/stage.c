// The stage of chain.py as an old program would have it: its state is in statics, on the heap and
// on the stack, it reads its ticks from a file as it goes, and it cannot save any of that.
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <tactus/tactus.h>
#include <unistd.h>

static tactus_member_t* federate;
static FILE* out;
static int64_t* sum;

static FILE* open_own(const char* ending, const char* mode) {
  char name[200];
  snprintf(name, sizeof name, "%s.%s", tactus_name(federate), ending);
  return fopen(name, mode);
}

static double number(const char* name, double fallback) {
  return tactus_as_number(tactus_param_or(federate, name, tactus_number(fallback)));
}

static void write_line(void* file, const void* line, size_t size) { fwrite(line, 1, size, file); }

static void* sleep_for_ever(void* nothing) {
  for (;;) pause();
  return nothing;
}

static void* do_nothing(void* nothing) { return nothing; }

static void twist(const char* how) {
  pthread_t thread;
  int ends[2];
  if (strcmp(how, "thread") == 0) pthread_create(&thread, NULL, sleep_for_ever, NULL);
  if (strcmp(how, "joined_thread") == 0) {
    pthread_create(&thread, NULL, do_nothing, NULL);
    pthread_join(thread, NULL);
  }
  if (strcmp(how, "socket") == 0) socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
  if (strcmp(how, "pipe") == 0 && pipe(ends) != 0) abort();
  if (strcmp(how, "child") == 0 && fork() == 0) _exit(0);
  if (strcmp(how, "shared") == 0) {
    if (mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0) == MAP_FAILED)
      abort();
  }
  if (strcmp(how, "write") == 0) fputs("too soon\n", out);
  if (strcmp(how, "open") == 0) out = open_own("other", "w");
  if (strcmp(how, "crash_if_unfed") == 0 && *sum == 0) raise(SIGSEGV);
}

// It has no buffer, so the place in the file is the kernel's.
static double next_tick(int ticks) {
  double tick = 0;
  return read(ticks, &tick, sizeof tick) == sizeof tick ? tick : -1;
}

static int open_ticks(int count) {
  FILE* file = open_own("ticks", "w");
  for (int tick = 1; tick <= count; ++tick) fwrite(&(double){tick}, sizeof(double), 1, file);
  fclose(file);
  return fileno(open_own("ticks", "r"));
}

// They take every low number that is free, and so those that the SDK has had.
static int close_among_new_files(void) {
  enum { kFiles = 64 };
  int files[kFiles];
  for (int each = 0; each < kFiles; ++each) files[each] = open("/dev/null", O_RDONLY);
  const int status = tactus_close(federate);
  int lost = 0;
  for (int each = 0; each < kFiles; ++each) lost += fcntl(files[each], F_GETFD) < 0;
  printf("it has lost %d files\n", lost);
  return status;
}

int main(void) {
  federate = tactus_join(NULL);
  const int ticks = open_ticks((int)number("ticks", 0));
  const double mark = number("mark", 0);
  const double twist_at = number("twist_at", 10);
  const char* how = tactus_as_text(tactus_param_or(federate, "twist", tactus_text("")));
  tactus_input(federate, "in", NULL);
  tactus_output_t* x = tactus_output(federate, "x", NULL);
  tactus_attribute_t* shown = tactus_attribute(federate, "sum", NULL);
  out = open_own("out", "w");
  sum = calloc(1, sizeof *sum);
  if (twist_at < 0) twist(how);

  double next = next_tick(ticks);
  double last = 0;
  while (
      tactus_advance_to_next_event(federate, next < 0 ? tactus_no_time() : tactus_seconds(next))) {
    last = tactus_now(federate);
    for (size_t each = 0; each < tactus_event_count(federate); ++each) {
      *sum = (31 * *sum + tactus_as_integer(tactus_event(federate, each)->value)) % 1000003;
    }
    if (last == next) {
      tactus_publish(x, tactus_integer((int64_t)last + *sum));
      next = next_tick(ticks);
    }
    tactus_set(shown, tactus_integer(*sum));
    char line[64];
    const int size = snprintf(line, sizeof line, "%g %lld\n", last, (long long)*sum);
    tactus_on_commit(federate, write_line, out, line, (size_t)size);
    if (last >= mark) {
      FILE* reached = open_own("reached", "w");
      fprintf(reached, "%d", getpid());
      fclose(reached);
    }
    if (last == twist_at) twist(how);
  }
  printf("its last call was at %g\n", last);
  return strcmp(how, "late_files") == 0 ? close_among_new_files() : tactus_close(federate);
}
