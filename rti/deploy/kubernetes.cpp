// Objects for Kubernetes: the RTI's Job with its Service and its volume, a Job for each federate,
// a Secret with their keys, and a ConfigMap with the federation's folder.
#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include <algorithm>

#include "protocols/wire/keys.hpp"
#include "rti/deploy/schedulers.hpp"
#include "rti/deploy/yaml.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// `kubectl apply` repeats an object in an annotation of at most 256 KiB, and base64 adds a third.
constexpr std::uintmax_t kMostBytesOfFiles = 180'000;
constexpr int kUserOfTheImage = 1000;
constexpr const char* kKeyFile = "/keys/key";

bool is_left_out(const fs::directory_entry& entry, const Plan& plan) {
  const std::string name = entry.path().filename();
  if (name.starts_with('.') || name.ends_with(".key") || name == "__pycache__") return true;
  if (!entry.is_directory()) return name == "secret.yaml" || name == "tactus.yaml";
  return name == "runs" || entry.path() == plan.out || fs::exists(entry.path() / "results.sqlite");
}

std::vector<fs::path> files_to_ship(const Plan& plan) {
  std::vector<fs::path> files;
  std::uintmax_t bytes = 0;
  for (fs::recursive_directory_iterator each(plan.shared,
                                             fs::directory_options::follow_directory_symlink);
       each != end(each); ++each) {
    if (each->path() != plan.shared / plan.file && is_left_out(*each, plan)) {
      each.disable_recursion_pending();
    } else if (each->is_regular_file() || (each->is_directory() && fs::is_empty(*each))) {
      files.push_back(each->path().lexically_relative(plan.shared));
      bytes += (each->is_directory() ? 0 : each->file_size()) + 20;
    }
    if (bytes <= kMostBytesOfFiles) continue;
    throw Mistake(fmt::format(
        "{} holds more than the {} kB that go into a ConfigMap. Copy it into the images, and say "
        "where with --folder-in-image",
        plan.shared.string(), kMostBytesOfFiles / 1000));
  }
  std::ranges::sort(files);
  return files;
}

class Manifest {
 public:
  Manifest(const Plan& plan, const fs::path& folder_in_image)
      : plan_(plan), folder_(folder_in_image.empty() ? "/federation" : folder_in_image) {
    if (!folder_in_image.empty()) return;
    for (const fs::path& file : files_to_ship(plan)) {
      const std::string key = fmt::format("file-{}", items_.size());
      if (fs::is_directory(plan.shared / file)) {
        // A ConfigMap has a folder only for the sake of a file.
        data_[key] = "";
        items_.push_back({{"key", key}, {"path", (file / ".empty").string()}, {"mode", 0644}});
        continue;
      }
      const bool runs =
          (fs::status(plan.shared / file).permissions() & fs::perms::owner_exec) != fs::perms::none;
      data_[key] = absl::Base64Escape(contents_of(plan.shared / file));
      items_.push_back({{"key", key}, {"path", file.string()}, {"mode", runs ? 0755 : 0644}});
    }
  }

  std::string objects() const {
    std::vector<Yaml> all{service(), claim()};
    if (!items_.empty()) {
      all.push_back(object("v1", "ConfigMap", plan_.label + "-files"));
      all.back()["binaryData"] = data_;
    }
    all.push_back(job_of_rti());
    for (const Plan::Container& each : plan_.containers) {
      all.push_back(job(each.label, each.image, wire::holder_for(each.federate),
                        plan_.words_of(each, folder_, name_of(Plan::kRti), kKeyFile),
                        each.restarts));
    }
    std::string text =
        "# Written by `tactus deploy kubernetes`. The run has finished when the RTI's Job has.\n";
    for (const Yaml& each : all) text += "---\n" + to_yaml(each);
    return text;
  }

  std::string secret(const Roster& roster) const {
    Yaml secret = object("v1", "Secret", plan_.label + "-keys");
    for (const auto& [holder, text] : wire::new_keys(roster.federates()))
      secret["data"][key_of(holder)] = absl::Base64Escape(text);
    return to_yaml(secret);
  }

 private:
  std::string name_of(const std::string& label) const { return plan_.label + "-" + label; }

  // A holder's name may have letters that a key of a Secret may not.
  std::string key_of(const std::string& holder) const {
    const auto user = std::ranges::find_if(plan_.containers, [&](const Plan::Container& each) {
      return wire::holder_for(each.federate) == holder;
    });
    return (user == plan_.containers.end() ? Plan::kRti : user->label) + ".key";
  }

  Yaml labels(const std::string& component = {}) const {
    Yaml all{{"app.kubernetes.io/name", "tactus"}, {"app.kubernetes.io/instance", plan_.label}};
    if (!component.empty()) all["app.kubernetes.io/component"] = component;
    return all;
  }

  Yaml object(const char* version, const char* kind, const std::string& name) const {
    return {{"apiVersion", version},
            {"kind", kind},
            {"metadata", {{"name", name}, {"labels", labels()}}}};
  }

  Yaml service() const {
    Yaml service = object("v1", "Service", name_of(Plan::kRti));
    service["spec"] = {{"selector", labels(Plan::kRti)},
                       {"publishNotReadyAddresses", true},
                       {"ports", Yaml::array({{{"name", "wire"}, {"port", Plan::kPort}}})}};
    return service;
  }

  Yaml claim() const {
    Yaml claim = object("v1", "PersistentVolumeClaim", plan_.label + "-results");
    claim["spec"] = {{"accessModes", Yaml::array({"ReadWriteOnce"})},
                     {"resources", {{"requests", {{"storage", "1Gi"}}}}}};
    return claim;
  }

  static Yaml mount(const char* name, const std::string& path) {
    return {{"name", name}, {"mountPath", path}};
  }

  static Yaml container(const char* name, const std::string& image, Yaml command) {
    return {{"name", name},
            {"image", image},
            {"command", std::move(command)},
            {"securityContext",
             {{"allowPrivilegeEscalation", false},
              {"capabilities", {{"drop", Yaml::array({"ALL"})}}}}}};
  }

  // A ConfigMap cannot be written to, and a federate may write in its folder.
  void add_files(Yaml& pod, const std::string& image) const {
    Yaml copier = container("files", image, {"sh", "-c", "cp -RL /files/* /federation"});
    copier["volumeMounts"] = Yaml::array({mount("files", "/files"), mount("folder", folder_)});
    pod["initContainers"] = Yaml::array({copier});
    pod["containers"][0]["volumeMounts"].push_back(mount("folder", folder_));
    pod["volumes"].push_back({{"name", "folder"}, {"emptyDir", Yaml::object()}});
    pod["volumes"].push_back(
        {{"name", "files"}, {"configMap", {{"name", plan_.label + "-files"}, {"items", items_}}}});
  }

  Yaml job(const std::string& label, const std::string& image, const std::string& holder,
           const std::vector<std::string>& words, std::uint32_t restarts) const {
    Yaml main = container("tactus", image, Yaml::array({"tactus"}));
    main["args"] = unexpanded(words);
    main["volumeMounts"] = Yaml::array({mount("key", fs::path(kKeyFile).parent_path())});
    const Yaml key{{"secretName", plan_.label + "-keys"},
                   {"defaultMode", 0440},
                   {"items", Yaml::array({{{"key", key_of(holder)}, {"path", "key"}}})}};
    Yaml pod{{"restartPolicy", "Never"},
             {"automountServiceAccountToken", false},
             // Their variables might be those of Tactus, such as TACTUS_RTI_PORT.
             {"enableServiceLinks", false},
             {"securityContext",
              {{"runAsNonRoot", true},
               {"runAsUser", kUserOfTheImage},
               {"runAsGroup", kUserOfTheImage},
               {"fsGroup", kUserOfTheImage},
               {"seccompProfile", {{"type", "RuntimeDefault"}}}}},
             {"containers", Yaml::array({main})},
             {"volumes", Yaml::array({{{"name", "key"}, {"secret", key}}})}};
    if (!items_.empty()) add_files(pod, image);
    Yaml job = object("batch/v1", "Job", name_of(label));
    job["spec"] = {{"backoffLimit", restarts},
                   {"template", {{"metadata", {{"labels", labels(label)}}}, {"spec", pod}}}};
    return job;
  }

  Yaml job_of_rti() const {
    Yaml rti = job(Plan::kRti, plan_.image, wire::kRtiHolder, plan_.words_of_rti(folder_, kKeyFile),
                   plan_.restarts);
    Yaml& pod = rti["spec"]["template"]["spec"];
    pod["volumes"].push_back(
        {{"name", "results"},
         {"persistentVolumeClaim", {{"claimName", plan_.label + "-results"}}}});
    Yaml& main = pod["containers"][0];
    main["volumeMounts"].push_back(mount("results", "/results"));
    main["readinessProbe"] = {{"tcpSocket", {{"port", Plan::kPort}}}};
    // A run that has failed would only fail again.
    const Yaml verdicts{{"containerName", "tactus"}, {"operator", "In"}, {"values", {1, 2}}};
    rti["spec"]["podFailurePolicy"]["rules"] =
        Yaml::array({{{"action", "FailJob"}, {"onExitCodes", verdicts}}});
    return rti;
  }

  const Plan& plan_;
  fs::path folder_;
  Yaml data_ = Yaml::object();
  Yaml items_ = Yaml::array();
};

}  // namespace

NewFiles kubernetes_objects(const Plan& plan, const Roster& roster,
                            const fs::path& folder_in_image) {
  const Manifest manifest(plan, folder_in_image);
  return {{"tactus.yaml", manifest.objects()}, {"secret.yaml", manifest.secret(roster), 0600}};
}

}  // namespace tactus::rti
