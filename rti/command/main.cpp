// The `tactus` command.
#include <algorithm>
#include <string_view>

#include "protocols/wire/address.hpp"
#include "rti/command/printing.hpp"
#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"

namespace tactus::rti {
namespace {

int dispatch(const Options& options) {
  if (options.verb == Options::Verb::export_results) return export_results(options);
  if (options.verb == Options::Verb::fom) return describe_fom(options);
  if (options.verb == Options::Verb::keys) return make_keys(options);
  if (options.verb == Options::Verb::serve) return serve(options);
  if (options.verb == Options::Verb::resume) return resume(options);
  if (options.verb == Options::Verb::replay) return replay(options);
  if (options.replications > 0 || !options.sweeps.empty()) return run_batch(options);
  const Federation federation = read_federation(options.file, options.overrides);
  const Roster roster(federation);
  switch (options.verb) {
    case Options::Verb::run:
      return run(options, roster);
    case Options::Verb::rti:
      return host(options, roster);
    case Options::Verb::join:
      return join(options, roster);
    case Options::Verb::check:
      return check(options, roster);
    default:
      return verify(options, roster);
  }
}

int run_command(int count, const char* const* words) {
  Result failure;
  try {
    const auto options = read_options(count, words);
    catch_interruptions();
    return options ? dispatch(*options) : 0;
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
