#include "rti/report/site.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include "protocols/wire/thread.hpp"
#include "rti/federation/federation.hpp"
#include "rti/observation/observer.hpp"
#include "rti/observation/snapshot.hpp"
#include "rti/report/findings.hpp"
#include "rti/report/page.hpp"
#include "rti/token.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Verb = protocols::Order::Verb;

constexpr const char* kLoopback = "127.0.0.1";
// A page asks twice a second.
constexpr auto kTimeToFetch = 2s;

// It takes as long wherever they differ.
bool is_same_secret(const std::string& given, const std::string& secret) {
  unsigned difference = given.size() != secret.size();
  for (std::size_t index = 0; index < std::min(given.size(), secret.size()); ++index)
    difference |= static_cast<unsigned char>(given[index] ^ secret[index]);
  return difference == 0;
}

// Another site can point a name of its own at loopback. A tunnel may change the port.
bool is_for_loopback(const httplib::Request& request) {
  const std::string host = request.get_header_value("Host");
  const std::string name = host.substr(0, host.rfind(':'));
  return name == kLoopback || name == "localhost" || name == "[::1]";
}

void refuse(httplib::Response& response, int status, const std::string& cause) {
  response.status = status;
  response.set_content(cause + "\n", "text/plain; charset=utf-8");
}

}  // namespace

class Site::State {
 public:
  explicit State(std::uint16_t wanted) {
    // The library would let another program listen on the same port.
    server_.set_socket_options([](int socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    port_ = wanted == 0                               ? server_.bind_to_any_port(kLoopback)
            : server_.bind_to_port(kLoopback, wanted) ? wanted
                                                      : -1;
    if (port_ < 0)
      throw Mistake(
          fmt::format("--port {}: cannot listen there: {}", wanted, std::strerror(errno)));
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (!thread_.joinable()) return;
    while (!server_.is_running() && !stopped_) std::this_thread::sleep_for(1ms);
    server_.stop();
    thread_.join();
  }

  // A fragment is never sent to a server, and so reaches no log or referrer.
  std::string address() const { return fmt::format("http://{}:{}/#{}", kLoopback, port_, token_); }

  void open(const std::filesystem::path& folder) {
    folder_ = folder;
    findings_.emplace(std::vector{folder});
    server_.set_keep_alive_max_count(1).set_keep_alive_timeout(1).set_read_timeout(1s);
    server_.set_payload_max_length(1024);
    server_.set_default_headers({{"Cache-Control", "no-store"},
                                 {"Content-Security-Policy", "frame-ancestors 'none'"},
                                 {"X-Content-Type-Options", "nosniff"}});
    server_.set_pre_routing_handler([this](const auto& request, auto& response) {
      using Outcome = httplib::Server::HandlerResponse;
      return admits(request, response) ? Outcome::Unhandled : Outcome::Handled;
    });
    route();
    thread_ = wire::thread_without_signals([this] {
      server_.listen_after_bind();
      stopped_ = true;
    });
  }

  void close() {
    const auto until = Clock::now() + kTimeToFetch;
    const bool is_watched = Clock::now() < fetched_at_.load() + kTimeToFetch;
    while (is_watched && !gave_result_ && Clock::now() < until) std::this_thread::sleep_for(10ms);
  }

 private:
  // No other site can send this header without leave, which it never gets, or know the token.
  bool admits(const httplib::Request& request, httplib::Response& response) const {
    const bool is_open =
        request.method == "GET" && (request.path == "/" || request.path == "/metrics");
    if (!is_for_loopback(request)) {
      refuse(response, 403, "This server answers only to 127.0.0.1 and localhost.");
    } else if (!is_open && !is_same_secret(request.get_header_value("X-Tactus-Token"), token_)) {
      refuse(response, 403, "The token is missing or wrong. Open the address that tactus printed.");
    } else {
      return true;
    }
    return false;
  }

  template <class Make>
  httplib::Server::Handler serving(const char* type, Make make) {
    return [this, type, make](const httplib::Request& request, httplib::Response& response) {
      const std::lock_guard lock(mutex_);
      try {
        response.set_content(make(request), type);
      } catch (const std::exception& error) {
        refuse(response, 503, error.what());
      }
    };
  }

  void route() {
    // The library compresses only the bare types, which on loopback would be a loss.
    constexpr const char* kJson = "application/json; charset=utf-8";
    server_.Get("/",
                serving("text/html; charset=utf-8", [](const auto&) { return page_with("null"); }));
    server_.Get("/metrics",
                serving("text/plain; version=0.0.4; charset=utf-8", [this](const auto&) {
                  const auto status = ask(Verb::status);
                  return status ? prometheus_metrics(*status) : throw Mistake("no run is going on");
                }));
    server_.Get("/status", serving(kJson, [this](const auto&) {
                  fetched_at_ = Clock::now();
                  return ask(Verb::status).value_or("null");
                }));
    server_.Get("/findings", serving(kJson, [this](const auto&) {
                  const Json findings = findings_->read();
                  gave_result_ = findings["runs"][0]["result"]["status"] != "running";
                  return dump(findings);
                }));
    for (const auto& [path, verb] : {std::pair{"/pause", Verb::pause},
                                     {"/step", Verb::step},
                                     {"/continue", Verb::go_on},
                                     {"/stop", Verb::stop}}) {
      server_.Post(path, serving(kJson, [this, order = verb](const httplib::Request& request) {
                     return ask(order, request.body).value_or("null");
                   }));
    }
  }

  // None while no RTI is there.
  std::optional<std::string> ask(Verb verb, const std::string& argument = {}) {
    const auto contact = contact_in(folder_);
    if (!contact || contact->address != contacted_) observer_.reset();
    if (!contact) return std::nullopt;
    if (!observer_) observer_.emplace(*contact);
    contacted_ = contact->address;
    return observer_->ask(verb, argument);
  }

  httplib::Server server_;
  int port_;
  std::string token_ = new_token();
  std::thread thread_;
  std::atomic<bool> stopped_ = false;
  std::atomic<Clock::time_point> fetched_at_ = Clock::time_point();
  std::atomic<bool> gave_result_ = false;

  std::mutex mutex_;
  std::filesystem::path folder_;
  std::optional<Findings> findings_;
  std::optional<Observer> observer_;
  std::string contacted_;
};

Site::Site(std::uint16_t port) : state_(std::make_unique<State>(port)) {}
Site::~Site() = default;
std::string Site::address() const { return state_->address(); }
void Site::open(const std::filesystem::path& run_folder) { state_->open(run_folder); }
void Site::close() { state_->close(); }

}  // namespace tactus::rti
