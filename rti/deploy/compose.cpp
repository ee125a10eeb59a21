// A project for Docker Compose: a service for the RTI, and one for each federate.
#include <fmt/core.h>
#include <unistd.h>

#include "protocols/wire/keys.hpp"
#include "rti/deploy/schedulers.hpp"
#include "rti/deploy/yaml.hpp"

namespace tactus::rti {
namespace {

constexpr const char* kMountPoint = "/federation";

// A name of a federate may not be one of a secret.
std::string secret_of(const std::string& label) { return label + ".key"; }

Yaml bind(const std::filesystem::path& source, const char* target) {
  return {{"type", "bind"}, {"source", unexpanded("./" + source.string())}, {"target", target}};
}

Yaml service(const Plan& plan, const std::string& label, const std::string& image,
             const std::vector<std::string>& words, std::uint32_t restarts) {
  Yaml volumes = Yaml::array({bind(plan.shared.lexically_relative(plan.out), kMountPoint)});
  // Or else each container would see the keys of all the others.
  if (const auto keys = plan.out / "keys"; is_within(keys, plan.shared)) {
    volumes.push_back({{"type", "tmpfs"},
                       {"target", unexpanded(kMountPoint / keys.lexically_relative(plan.shared))}});
  }
  return {{"image", unexpanded(image)},
          {"entrypoint", Yaml::array({"tactus"})},
          {"command", unexpanded(words)},
          {"init", true},
          {"user", fmt::format("${{TACTUS_USER:-{}:{}}}", getuid(), getgid())},
          {"environment", {{"HOME", "/tmp"}}},
          {"volumes", volumes},
          {"secrets", Yaml::array({secret_of(label)})},
          {"restart", restarts == 0 ? "no" : fmt::format("on-failure:{}", restarts)},
          {"stop_grace_period", "20s"}};
}

}  // namespace

NewFiles compose_project(const Plan& plan) {
  const auto key_of = [](const std::string& label) { return "/run/secrets/" + secret_of(label); };
  Yaml services;
  Yaml secrets;
  const auto add_secret = [&](const std::string& label, const std::string& holder) {
    secrets[secret_of(label)] = {{"file", fmt::format("./keys/{}.key", holder)}};
  };

  Yaml rti = service(plan, Plan::kRti, plan.image,
                     plan.words_of_rti(kMountPoint, key_of(Plan::kRti)), plan.restarts);
  rti["volumes"].push_back(bind("results", "/results"));
  rti["healthcheck"] = {{"test", {"CMD", "tactus", "status", "/results/latest"}},
                        {"interval", "5s"},
                        {"timeout", "5s"},
                        {"retries", 3}};
  services[Plan::kRti] = rti;
  add_secret(Plan::kRti, wire::kRtiHolder);

  for (const Plan::Container& each : plan.containers) {
    services[each.label] =
        service(plan, each.label, each.image,
                plan.words_of(each, kMountPoint, Plan::kRti, key_of(each.label)), each.restarts);
    add_secret(each.label, wire::holder_for(each.federate));
  }
  return {{"compose.yaml",
           "# Written by `tactus deploy compose`. The services may start in any order, and the\n"
           "# exit status of rti is the run's. The results are in results/latest/.\n" +
               to_yaml({{"services", services}, {"secrets", secrets}})}};
}

}  // namespace tactus::rti
