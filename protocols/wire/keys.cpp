#include "protocols/wire/keys.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zmq.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <sstream>

namespace tactus::wire {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kHeading = "tactus-keys 1";
constexpr std::size_t kLargestFile = std::size_t{16} << 20;

using Z85 = std::array<char, 41>;

std::string hex(const Key& key) {
  std::string text;
  for (const std::uint8_t byte : key) text += fmt::format("{:02x}", byte);
  return text;
}

bool read_hex(std::string_view text, Key& key) {
  if (text.size() != 2 * key.size()) return false;
  for (std::size_t index = 0; index < key.size(); ++index) {
    const char* digits = text.data() + 2 * index;
    if (std::from_chars(digits, digits + 2, key[index], 16).ptr != digits + 2) return false;
  }
  return true;
}

Key public_key_of(const Key& secret) {
  Z85 secret_text{};
  Z85 public_text{};
  Key key{};
  zmq_z85_encode(secret_text.data(), secret.data(), secret.size());
  if (zmq_curve_public(public_text.data(), secret_text.data()) == 0)
    zmq_z85_decode(key.data(), public_text.data());
  return key;
}

Key new_secret() {
  Z85 secret_text{};
  Z85 public_text{};
  if (zmq_curve_keypair(public_text.data(), secret_text.data()) != 0)
    throw KeyError("this build of ZeroMQ has no CURVE");
  Key key{};
  zmq_z85_decode(key.data(), secret_text.data());
  return key;
}

// Adds the file to `made` as soon as it exists.
void write_new(const fs::path& file, const std::string& text, std::vector<fs::path>& made) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor < 0 && errno == EEXIST)
    throw KeyError(file.string() + " exists, and keys are never overwritten. Choose a new folder");
  if (descriptor < 0)
    throw KeyError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
  made.push_back(file);
  errno = ENOSPC;  // A short write sets none.
  const bool whole = write(descriptor, text.data(), text.size()) == std::ssize(text);
  if (close(descriptor) != 0 || !whole)
    throw KeyError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
}

}  // namespace

std::string holder_for(std::string_view federate) {
  return "federate-" + std::string(federate.substr(0, federate.find('[')));
}

Keys parse_keys(std::string_view text, const std::string& origin) {
  std::istringstream lines{std::string(text)};
  std::string line;
  std::getline(lines, line);
  if (line.ends_with('\r')) line.pop_back();
  if (line != kHeading) {
    throw KeyError(origin + (line.starts_with("tactus-keys ")
                                 ? ":1: these keys are of another version of tactus"
                                 : ":1: this is not a file that `tactus keys` has made"));
  }
  Keys keys;
  for (int number = 2; std::getline(lines, line); ++number) {
    std::istringstream words(line);
    std::string part;
    std::string holder;
    std::string digits;
    if (!(words >> part)) continue;
    const bool is_secret = part == "secret" && keys.holder.empty();
    if ((!is_secret && part != "public") || !(words >> holder >> digits) || words >> part ||
        !read_hex(digits, is_secret ? keys.secret : keys.known[holder])) {
      throw KeyError(fmt::format("{}:{}: this line is damaged", origin, number));
    }
    if (is_secret) keys.holder = holder;
  }
  if (!keys.known.contains(keys.holder) || !keys.known.contains(kRtiHolder))
    throw KeyError(origin + ": some of its lines are missing");
  if (public_key_of(keys.secret) != keys.known[keys.holder])
    throw KeyError(origin + ": its secret key does not go with its public one");
  return keys;
}

Keys read_keys(const fs::path& path, const std::string& holder) {
  std::error_code unknown;
  const bool is_folder = fs::is_directory(path, unknown);
  if (is_folder && holder.empty())
    throw KeyError(path.string() + " is a folder. Name this federate's own file in it");
  const std::string file = is_folder ? path / (holder + ".key") : path;
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw KeyError(fmt::format("cannot read {}: {}", file, std::strerror(errno)));
  std::string text;
  for (char letter = 0; text.size() < kLargestFile && stream.get(letter);) text += letter;
  Keys keys = parse_keys(text, file);
  if (holder.empty() ? keys.holder == kRtiHolder : keys.holder != holder) {
    throw KeyError(fmt::format(R"({} is the key of "{}", and that of {} is needed)", file,
                               keys.holder, holder.empty() ? "a federate" : '"' + holder + '"'));
  }
  return keys;
}

std::map<std::string, std::string> new_keys(const std::vector<std::string>& federates) {
  std::map<std::string, Key> secrets{{kRtiHolder, new_secret()}};
  for (const std::string& name : federates) secrets[holder_for(name)] = new_secret();
  std::string known;
  for (const auto& [holder, secret] : secrets)
    known += fmt::format("public {} {}\n", holder, hex(public_key_of(secret)));
  std::map<std::string, std::string> texts;
  for (const auto& [holder, secret] : secrets)
    texts[holder] = fmt::format("{}\nsecret {} {}\n{}", kHeading, holder, hex(secret), known);
  return texts;
}

void make_keys(const fs::path& folder, const std::vector<std::string>& federates) {
  std::error_code error;
  if (fs::create_directories(folder, error)) chmod(folder.c_str(), 0700);
  if (error) throw KeyError(fmt::format("cannot make {}: {}", folder.string(), error.message()));
  std::vector<fs::path> made;
  try {
    for (const auto& [holder, text] : new_keys(federates))
      write_new(folder / (holder + ".key"), text, made);
  } catch (const KeyError&) {
    for (const fs::path& file : made) fs::remove(file, error);
    throw;
  }
}

}  // namespace tactus::wire
