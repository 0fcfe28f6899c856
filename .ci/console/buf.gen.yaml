# The JSON form of each message, as a type. It goes beside node_modules, so that its imports are found.
version: v2
plugins:
  - local: protoc-gen-es
    out: artifacts/node/console-contract
    opt: [target=dts, json_types=true]
