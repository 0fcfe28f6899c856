#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace grpcframes {

/// How a Client connects.
struct ClientOptions {
  /// An API key or a JWT, sent with every call as "authorization: Bearer".
  std::string token;
  /// Gives the token anew for each call and each resumed stream, for tokens that expire. Use it instead of `token`.
  std::function<std::string()> token_provider;
  /// Lets a token go to another machine without TLS, as within a service mesh.
  bool allow_cleartext_token = false;
  /// A PEM file of the authorities to trust, in place of the usual ones.
  std::filesystem::path ca_file;
  /// A PEM file with this client's certificate, and then any intermediate ones.
  std::filesystem::path certificate_file;
  /// A PEM file with the certificate's private key, if `certificate_file` does not hold it.
  std::filesystem::path key_file;
  /// The time allowed to a call, retries included. Two-way streams are exempt.
  std::optional<std::chrono::milliseconds> timeout;
  /// A server that is silent for this long during a call is pinged, and is lost if it is silent as long again.
  std::chrono::milliseconds keep_alive = std::chrono::seconds(30);
  /// How many more times, up to 4, a unary call is tried while the server is unavailable. A deletion never is.
  int retries = 4;
};

}  // namespace grpcframes
