#include <grpcframes/fix_streams.h>

#include <iostream>
#include <sstream>

#include "ledgers.h"
#include "resuming_stream.h"

namespace grpcframes {
namespace {

template <typename Request>
Request Opening(const v1::TransformSettings& settings, const FixStreamOptions& options) {
  Request opening;
  *opening.mutable_settings() = settings;
  if (options.lever_arm) {
    *opening.mutable_lever_arm() = *options.lever_arm;
  }
  return opening;
}

}  // namespace

void internal::LogLoss(const Error& cause, std::chrono::milliseconds wait) {
  std::cerr << "The server is out of reach; trying again in " + std::to_string(wait.count()) + " ms. " + cause.what() +
                   "\n";
}

FixStream::FixStream(std::shared_ptr<const internal::Connection> connection, const v1::TransformSettings& settings,
                     OnAnswer on_answer, const FixStreamOptions& options)
    : stream_(std::make_unique<internal::ResumingStream<internal::FixLedger>>(
          std::move(connection), internal::FixLedger(Opening<v1::StreamFixesRequest>(settings, options)),
          [on_answer = std::move(on_answer)](const auto& answer) { on_answer(answer.first, answer.second); },
          options)) {}

FixStream::FixStream(FixStream&&) noexcept = default;
FixStream& FixStream::operator=(FixStream&&) noexcept = default;
FixStream::~FixStream() = default;

void FixStream::Write(const v1::Fix& fix) { stream_->Write(fix); }

void FixStream::Finish() { stream_->Finish(); }

NmeaStream::NmeaStream(std::shared_ptr<const internal::Connection> connection, const v1::TransformSettings& settings,
                       OnAnswer on_answer, const v1::NmeaSettings& nmea_settings, const FixStreamOptions& options) {
  auto opening = Opening<v1::StreamNmeaRequest>(settings, options);
  *opening.mutable_nmea_settings() = nmea_settings;
  stream_ = std::make_unique<internal::ResumingStream<internal::NmeaLedger>>(
      std::move(connection), internal::NmeaLedger(std::move(opening)), std::move(on_answer), options);
}

NmeaStream::NmeaStream(NmeaStream&&) noexcept = default;
NmeaStream& NmeaStream::operator=(NmeaStream&&) noexcept = default;
NmeaStream::~NmeaStream() = default;

void NmeaStream::Write(std::string_view bytes) {
  for (std::size_t start = 0; start < bytes.size(); start += internal::NmeaLedger::kPieceBytes) {
    stream_->Write(bytes.substr(start, internal::NmeaLedger::kPieceBytes));
  }
}

std::map<std::string, std::uint64_t> NmeaStream::Finish() {
  std::istringstream counts(internal::Trailer(stream_->Finish(), "grpcframes-skipped"));
  std::map<std::string, std::uint64_t> skipped;
  for (std::string cause; std::getline(counts, cause, '=');) {
    (counts >> skipped[cause]).ignore();
  }
  return skipped;
}

}  // namespace grpcframes
