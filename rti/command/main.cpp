// The `tactus` command.
#include <algorithm>
#include <string_view>
#include <system_error>

#include "protocols/wire/address.hpp"
#include "rti/command/help.hpp"
#include "rti/command/verbs.hpp"
#include "rti/federation/schema.hpp"
#include "rti/interruption.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

int print(const std::string& text) {
  print_out(text);
  return 0;
}

int dispatch_with_file(const Options& options) {
  const Federation federation = read_federation(options.file, options.overrides);
  const Roster roster(federation);
  switch (options.verb) {
    case Options::Verb::run:
      return begin_or_resume(options, roster, run);
    case Options::Verb::rti:
      return begin_or_resume(options, roster, host);
    case Options::Verb::join:
      return join(options, roster);
    case Options::Verb::deploy:
      return deploy(options, roster);
    case Options::Verb::check:
      return check(options, roster);
    default:
      return verify(options, roster);
  }
}

int dispatch(const Options& options) {
  switch (options.verb) {
    case Options::Verb::export_results:
      return export_results(options);
    case Options::Verb::fom:
      return describe_fom(options);
    case Options::Verb::keys:
      return make_keys(options);
    case Options::Verb::serve:
      return serve(options);
    case Options::Verb::resume:
      return resume(options, options.address.empty() ? run : host);
    case Options::Verb::replay:
      return replay(options);
    case Options::Verb::node:
      return be_node(options);
    case Options::Verb::status:
    case Options::Verb::pause:
    case Options::Verb::step:
    case Options::Verb::go_on:
    case Options::Verb::stop:
      return steer(options);
    case Options::Verb::watch:
      return watch(options);
    case Options::Verb::logs:
      return merge_logs(options);
    case Options::Verb::report:
      return report(options);
    case Options::Verb::ui:
      return serve_page(options);
    case Options::Verb::new_project:
      return make_project(options);
    case Options::Verb::completion:
      return print(completion_script(options.subject));
    case Options::Verb::manual:
      return print(manual_page());
    case Options::Verb::schema:
      return print(federation_schema());
    case Options::Verb::run:
      if (options.replications > 0 || !options.sweeps.empty()) return run_batch(options);
      [[fallthrough]];
    default:
      return dispatch_with_file(options);
  }
}

// The other verbs run or change something, and their exit status must say how that went.
bool only_prints(const Options& options) {
  switch (options.verb) {
    case Options::Verb::check:
      return !options.start;
    case Options::Verb::completion:
    case Options::Verb::export_results:
    case Options::Verb::fom:
    case Options::Verb::logs:
    case Options::Verb::manual:
    case Options::Verb::schema:
    case Options::Verb::status:
    case Options::Verb::watch:
      return true;
    default:
      return false;
  }
}

// The reader of a listing may want only its head.
int carry_out(const Options& options) try {
  return dispatch(options);
} catch (const std::system_error& error) {
  if (error.code() == std::errc::broken_pipe && only_prints(options)) return 0;
  throw;
}

int run_command(int count, const char* const* words) {
  Result failure;
  try {
    if (count > 1 && words[1] == kAskForCompletions) {
      const auto lines = completions({words + 2, words + count});
      return lines ? print(*lines) : 1;
    }
    catch_interruptions();  // First, so that no SIGPIPE ends the help.
    const auto options = read_options(count, words);
    return options ? carry_out(*options) : 0;
  } catch (const Mistake& mistake) {
    failure = Result::of_mistake(mistake.what());
  } catch (const wire::AddressError& error) {
    failure = Result::of_mistake(error.what());
  } catch (const std::exception& error) {
    failure.error = error.what();
  }
  failure.signal = interruption();
  // The options may not have been read.
  return print_result(failure, std::count(words, words + count, std::string_view("--json")) > 0);
}

}  // namespace
}  // namespace tactus::rti

int main(int count, char** words) {
  try {
    return tactus::rti::run_command(count, words);
  } catch (...) {
    return 1;  // Not even the failure could be printed.
  }
}
