#include "connection.h"

#include <google/protobuf/descriptor.h>
#include <grpcframes/error.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <iterator>
#include <limits>
#include <system_error>

namespace grpcframes {

Error::Error(grpc::StatusCode code, const std::string& message, std::string reason)
    : std::runtime_error(reason.empty() ? message : message + " (" + reason + ")"),
      code_(code),
      reason_(std::move(reason)) {}

Error::Error(const grpc::Status& status, const grpc::ClientContext& context)
    : Error(status.error_code(), status.error_message(), internal::Trailer(context, "grpcframes-reason")) {
  const auto hint = internal::Trailer(context, "grpcframes-retry-after-ms");
  int milliseconds = 0;
  if (std::from_chars(hint.data(), hint.data() + hint.size(), milliseconds).ec == std::errc()) {
    retry_after_ = std::chrono::milliseconds(milliseconds);
  }
}

namespace internal {
namespace {

constexpr int kMostRetries = 4;  // gRPC's own bound

bool StartsWith(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

struct Address {
  bool is_tls = false;
  std::string host;
  std::string target;

  Address(std::string text, bool has_tls_files) {
    is_tls = StartsWith(text, "https://") || (has_tls_files && !StartsWith(text, "http://"));
    if (StartsWith(text, "https://") || StartsWith(text, "http://")) {
      text.erase(0, text.find('/') + 2);
    }
    text.erase(text.find_last_not_of('/') + 1);
    host = text.substr(0, StartsWith(text, "[") ? text.find(']') + 1 : text.find(':'));
    const auto port = text.substr(host.size());
    const bool is_port = port.size() > 1 && port[0] == ':' && port.find_first_not_of("0123456789", 1) == npos;
    if (host.empty() || host.find_first_of("/@? ") != npos || !(port.empty() || is_port)) {
      throw std::invalid_argument("The server's address must look like 127.0.0.1:50051 or https://frames.example:443.");
    }
    if (has_tls_files && !is_tls) {
      throw std::invalid_argument("Certificates were given, but an http:// address has no TLS. Use https://.");
    }
    target = is_port ? text : text + (is_tls ? ":443" : ":80");
  }

  [[nodiscard]] bool IsPrivate() const {
    return is_tls || host == "localhost" || host == "[::1]" ||
           (StartsWith(host, "127.") && host.find_first_not_of("0123456789.") == npos);
  }

  static constexpr auto npos = std::string::npos;
};

/// A token read from a file often ends in a line break. The message never shows the token.
std::string Checked(std::string token) {
  token.erase(token.find_last_not_of(" \t\r\n") + 1).erase(0, token.find_first_not_of(" \t\r\n"));
  if (token.empty() || !std::all_of(token.begin(), token.end(), [](char c) { return c >= '!' && c <= '~'; })) {
    throw std::invalid_argument("A token must be printable ASCII with no spaces, and cannot be empty.");
  }
  return token;
}

std::string Pem(const std::filesystem::path& file, const std::string& kind) {
  auto content = file.empty() ? "" : ReadFile(file);
  if (!file.empty() && content.find(kind + "-----") == std::string::npos) {
    throw std::invalid_argument(file.string() + " holds no " + kind + " in PEM form.");
  }
  return content;
}

std::shared_ptr<grpc::ChannelCredentials> TlsCredentials(const ClientOptions& options) {
  if (!options.key_file.empty() && options.certificate_file.empty()) {
    throw std::invalid_argument("A private key was given without its certificate.");
  }
  return grpc::SslCredentials({
      Pem(options.ca_file, "CERTIFICATE"),
      Pem(options.key_file.empty() ? options.certificate_file : options.key_file, "PRIVATE KEY"),
      Pem(options.certificate_file, "CERTIFICATE"),
  });
}

/// A deadline for every call with one answer, and retries for the unary ones. A deletion whose answer was lost is not
/// repeated. With RESOURCE_EXHAUSTED the server says how long to wait, or that waiting is no use, and gRPC obeys.
std::string MethodConfig(const google::protobuf::MethodDescriptor& method, const ClientOptions& options) {
  auto json = R"({"name":[{"service":")" + std::string(method.service()->full_name()) + R"(","method":")" +
              std::string(method.name()) + R"("}])";
  if (options.timeout && !method.server_streaming()) {
    const auto milliseconds = options.timeout->count();
    json += R"(,"timeout":")" + std::to_string(milliseconds / 1000) + "." +
            std::to_string(1000 + milliseconds % 1000).substr(1) + R"(s")";
  }
  const bool is_unary = !method.client_streaming() && !method.server_streaming();
  if (options.retries > 0 && is_unary) {
    json += R"(,"retryPolicy":{"retryableStatusCodes":["RESOURCE_EXHAUSTED")";
    json += StartsWith(method.name(), "Delete") ? "" : R"(,"UNAVAILABLE")";
    json += R"(],"initialBackoff":"0.1s","maxBackoff":"5s",)";
    json += R"("backoffMultiplier":2,"maxAttempts":)" + std::to_string(options.retries + 1) + "}";
  }
  return json + "}";
}

std::string ServiceConfig(const ClientOptions& options) {
  std::string methods;
  for (const std::string name : {"TransformService", "FrameService", "StationService", "FitService"}) {
    const auto* service =
        google::protobuf::DescriptorPool::generated_pool()->FindServiceByName("grpcframes.v1." + name);
    for (int i = 0; i < service->method_count(); ++i) {
      methods += (methods.empty() ? "" : ",") + MethodConfig(*service->method(i), options);
    }
  }
  return R"({"methodConfig":[)" + methods + "]}";
}

grpc::ChannelArguments Arguments(const ClientOptions& options) {
  using std::chrono::hours;
  using std::chrono::seconds;
  if (options.retries < 0 || options.retries > kMostRetries || options.keep_alive < seconds(1) ||
      (options.timeout && (options.timeout->count() <= 0 || *options.timeout > hours(24 * 365)))) {
    throw std::invalid_argument(
        "retries must be 0 to 4, keep_alive at least a second, and timeout from 1 ms to a year.");
  }
  const auto keep_alive = static_cast<int>(std::min<std::chrono::milliseconds>(options.keep_alive, hours(240)).count());
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(ServiceConfig(options));
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  arguments.SetInt(GRPC_ARG_PER_RPC_RETRY_BUFFER_SIZE, std::numeric_limits<int>::max());
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, keep_alive);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, keep_alive);
  arguments.SetInt("grpc.http2.ping_timeout_ms", keep_alive);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return arguments;
}

}  // namespace

Connection::Connection(const std::string& address, const ClientOptions& options) : token_(options.token_provider) {
  const Address server(address,
                       !(options.ca_file.empty() && options.certificate_file.empty() && options.key_file.empty()));
  if (!options.token.empty()) {
    if (token_) {
      throw std::invalid_argument("Give a token or a token provider, not both.");
    }
    token_ = [token = Checked(options.token)] { return token; };
  }
  if (token_ && !server.IsPrivate() && !options.allow_cleartext_token) {
    throw std::invalid_argument("The token would travel to " + server.host +
                                " unencrypted. Use https://, or allow a cleartext token.");
  }
  const auto credentials = server.is_tls ? TlsCredentials(options) : grpc::InsecureChannelCredentials();
  channel_ = grpc::CreateCustomChannel(server.target, credentials, Arguments(options));
}

std::unique_ptr<grpc::ClientContext> Connection::NewContext() const {
  auto context = std::make_unique<grpc::ClientContext>();
  if (token_) {
    context->AddMetadata("authorization", "Bearer " + Checked(token_()));
  }
  return context;
}

std::string Trailer(const grpc::ClientContext& context, const char* key) {
  const auto& trailers = context.GetServerTrailingMetadata();
  const auto found = trailers.find(key);
  return found == trailers.end() ? "" : std::string(found->second.data(), found->second.size());
}

std::string ReadFile(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::system_error(errno, std::generic_category(), path.string());
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace internal
}  // namespace grpcframes
