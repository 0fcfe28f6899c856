// Streams NMEA 0183 from standard input through a server, and prints each fix as CSV.
//
//   onboard 127.0.0.1:50051 WGS84 Tokyo < /dev/ttyUSB0
#include <google/protobuf/util/time_util.h>
#include <grpcframes/client.h>

#include <cstdlib>
#include <iomanip>
#include <iostream>

namespace {

void Print(const grpcframes::v1::StreamNmeaResponse& answer) {
  const auto& result = answer.result();
  if (!grpcframes::IsOk(result.outcome())) {
    std::cerr << "A fix failed: " << result.outcome().message() << '\n';
    return;
  }
  if (answer.fix().has_time()) {
    std::cout << google::protobuf::util::TimeUtil::ToString(answer.fix().time());
  }
  const auto& position = result.position().geodetic();
  std::cout << std::fixed << std::setprecision(10) << ',' << position.latitude_deg() << ',' << position.longitude_deg()
            << ',' << result.outcome().route_id() << std::endl;
}

void Run(const char* address, const char* source, const char* target) {
  grpcframes::ClientOptions options;
  if (const char* token = std::getenv("GRPCFRAMES_TOKEN")) {
    options.token = token;
  }
  const grpcframes::Client client(address, options);
  auto settings = grpcframes::Settings(source, target);
  settings.set_output_form(grpcframes::v1::COORDINATE_FORM_GEODETIC);

  std::cout << "time,lat,lon,route" << std::endl;
  auto stream = client.TransformNmea(settings, Print);
  // Reading would otherwise flush std::cout, which the stream's thread is writing to.
  std::cin.tie(nullptr);
  std::string line;
  for (char next = 0; std::cin.get(next);) {
    line += next;
    if (next == '\n' || next == '\r' || line.size() == 4096) {
      stream.Write(line);
      line.clear();
    }
  }
  stream.Write(line);
  for (const auto& [cause, count] : stream.Finish()) {
    std::cerr << "Skipped " << count << ": " << cause << '\n';
  }
}

}  // namespace

int main(int argc, char* argv[]) {
  if (argc != 4) {
    std::cerr << "usage: onboard SERVER SOURCE_CRS TARGET_CRS < NMEA\n";
    return 2;
  }
  try {
    Run(argv[1], argv[2], argv[3]);
  } catch (const std::exception& failure) {
    std::cerr << "error: " << failure.what() << '\n';
    return 2;
  }
}
