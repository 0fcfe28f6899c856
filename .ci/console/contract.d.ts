// The contract as the console sees it. The messages are generated from the protos by .ci/lint-console.

import type * as v1 from "contract";

export type * from "v1/calibration_pb";
export type * from "v1/fit_pb";
export type * from "v1/fit_service_pb";
export type * from "v1/frame_pb";
export type * from "v1/frame_service_pb";
export type * from "v1/grid_pb";
export type * from "v1/pairing_pb";
export type * from "v1/route_pb";
export type * from "v1/station_pb";
export type * from "v1/station_service_pb";
export type * from "v1/system_pb";
export type * from "v1/table_pb";
export type * from "v1/transform_service_pb";

/** The request and the answer of each RPC that the console calls. */
export interface Calls {
  "FitService/CalibrateSite": [v1.CalibrateSiteRequestJson, v1.CalibrateSiteResponseJson];
  "FitService/FitHelmert": [v1.FitHelmertRequestJson, v1.FitHelmertResponseJson];
  "FitService/SaveFit": [v1.SaveFitRequestJson, v1.SaveFitResponseJson];
  "FrameService/DescribeSystem": [v1.DescribeSystemRequestJson, v1.DescribeSystemResponseJson];
  "FrameService/GetTransformation": [v1.GetTransformationRequestJson, v1.GetTransformationResponseJson];
  "FrameService/ListFrames": [v1.ListFramesRequestJson, v1.ListFramesResponseJson];
  "FrameService/ListHeightModels": [v1.ListHeightModelsRequestJson, v1.ListHeightModelsResponseJson];
  "FrameService/ListSystems": [v1.ListSystemsRequestJson, v1.ListSystemsResponseJson];
  "FrameService/ListTransformations": [v1.ListTransformationsRequestJson, v1.ListTransformationsResponseJson];
  "StationService/ListStationSets": [v1.ListStationSetsRequestJson, v1.ListStationSetsResponseJson];
  "TransformService/FindRoutes": [v1.FindRoutesRequestJson, v1.FindRoutesResponseJson];
  "TransformService/ListGrids": [v1.ListGridsRequestJson, v1.ListGridsResponseJson];
  "TransformService/TransformTable": [v1.TransformTableRequestJson, v1.TransformTableResponseJson];
}
