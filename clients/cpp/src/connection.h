#pragma once

#include <grpcframes/client_options.h>
#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <memory>
#include <string>

namespace grpcframes::internal {

/// The channel, with its TLS, deadlines, keep-alive and retries, and the token for calls on it.
class Connection {
 public:
  Connection(const std::string& address, const ClientOptions& options);

  [[nodiscard]] const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }
  [[nodiscard]] std::unique_ptr<grpc::ClientContext> NewContext() const;

 private:
  std::function<std::string()> token_;
  std::shared_ptr<grpc::Channel> channel_;
};

/// A trailer of a call that has ended, or nothing.
std::string Trailer(const grpc::ClientContext& context, const char* key);

/// Throws std::system_error if the file cannot be read.
std::string ReadFile(const std::filesystem::path& path);

}  // namespace grpcframes::internal
