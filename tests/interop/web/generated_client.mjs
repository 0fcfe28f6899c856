// Calls the server as a web page would, through a client generated from the protos, and prints what came back.
import { createClient, ConnectError } from "@connectrpc/connect";
import { createConnectTransport, createGrpcWebTransport } from "@connectrpc/connect-web";
import { TransformService } from "./grpcframes/v1/transform_service_pb.js";

const [baseUrl, protocol] = process.argv.slice(2);
const transports = {
  json: () => createConnectTransport({ baseUrl }),
  binary: () => createConnectTransport({ baseUrl, useBinaryFormat: true }),
  "grpc-web": () => createGrpcWebTransport({ baseUrl }),
};
const client = createClient(TransformService, transports[protocol]());
const points = { coordinates: { case: "geodetic", value: { latitudeDeg: [35.45, 95], longitudeDeg: [139.66, 0] } } };

const { result } = await client.transformPoints(
  { settings: { sourceCrs: "WGS84", targetCrs: "Tokyo" }, points }, { timeoutMs: 60_000 });
const refusal = await client.transformPoints({ settings: { sourceCrs: "Tōkyō 100%", targetCrs: "WGS84" }, points })
  .catch((failure) => ConnectError.from(failure));

const { latitudeDeg, longitudeDeg } = result.points.coordinates.value;
console.log(JSON.stringify({
  position: [latitudeDeg[0], longitudeDeg[0]],
  isSecondMissing: Number.isNaN(latitudeDeg[1]),
  code: refusal.code,
  message: refusal.rawMessage,
  reason: refusal.metadata.get("grpcframes-reason"),
}));
