// The little of SQLite that results need. Every failure throws, and names the file.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tactus::rti::sqlite {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Connection {
 public:
  Connection(const std::filesystem::path& file, bool writes) : file_(file), writes_(writes) {
    sqlite3* handle = nullptr;
    // A path that is absolute cannot be taken for a URI.
    const int code =
        sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &handle,
                        SQLITE_OPEN_NOMUTEX | (writes ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE
                                                      : SQLITE_OPEN_READONLY),
                        nullptr);
    handle_.reset(handle);
    require(code);
    sqlite3_busy_timeout(handle, kPatienceMilliseconds);
  }

  sqlite3* handle() const { return handle_.get(); }
  bool has_failed() const { return failed_; }

  void execute(const std::string& sql) const {
    require(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
  }

  int require(int code) const {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return code;
    failed_ = true;
    const int number =
        code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(handle()) : 0;
    throw Error(std::string(writes_ ? "cannot write " : "cannot read ") + file_.string() + ": " +
                (code == SQLITE_FULL ? "the disk is full" : sqlite3_errmsg(handle())) +
                (number != 0 ? std::string(" (") + std::strerror(number) + ")" : ""));
  }

 private:
  static constexpr int kPatienceMilliseconds = 5000;

  std::filesystem::path file_;
  bool writes_;
  mutable bool failed_ = false;
  std::unique_ptr<sqlite3, decltype(&sqlite3_close_v2)> handle_{nullptr, sqlite3_close_v2};
};

struct Blob {
  std::string_view bytes;
};

class Statement {
 public:
  Statement(const Connection& connection, const std::string& sql) : connection_(connection) {
    sqlite3_stmt* handle = nullptr;
    connection.require(sqlite3_prepare_v2(connection.handle(), sql.c_str(), -1, &handle, nullptr));
    handle_.reset(handle);
  }

  sqlite3_stmt* handle() const { return handle_.get(); }

  // False if there is no further row.
  bool step() { return connection_.require(sqlite3_step(handle())) == SQLITE_ROW; }

  // Of the current row. NULL is empty.
  std::string text(int column) const {
    const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(handle(), column));
    return bytes == nullptr ? "" : std::string(bytes, sqlite3_column_bytes(handle(), column));
  }

  template <class... Values>
  void run(const Values&... values) {
    int place = 0;
    sqlite3_reset(handle());
    (connection_.require(bind(++place, values)), ...);
    step();
  }

 private:
  int bind(int place, std::nullopt_t) { return sqlite3_bind_null(handle(), place); }
  int bind(int place, std::int64_t whole) { return sqlite3_bind_int64(handle(), place, whole); }
  int bind(int place, double number) { return sqlite3_bind_double(handle(), place, number); }
  int bind(int place, std::string_view text) {
    return sqlite3_bind_text64(handle(), place, text.empty() ? "" : text.data(), text.size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }
  int bind(int place, Blob blob) {
    return sqlite3_bind_blob64(handle(), place, blob.bytes.empty() ? "" : blob.bytes.data(),
                               blob.bytes.size(), SQLITE_STATIC);
  }
  template <class T>
  int bind(int place, const std::optional<T>& value) {
    return value ? bind(place, *value) : bind(place, std::nullopt);
  }

  const Connection& connection_;
  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> handle_{nullptr, sqlite3_finalize};
};

}  // namespace tactus::rti::sqlite
