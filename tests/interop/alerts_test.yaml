# For `promtool test rules`. The series are made up: the replica "ill" has every trouble, and "well" stays just short of each.
rule_files: [../../deploy/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="grpcframes", instance="ill"}', values: 0x20}
      - {series: 'up{job="grpcframes", instance="well"}', values: 1x19 0}
      - {series: 'up{job="other", instance="other"}', values: 0x20}
      - {series: 'grpcframes_registry_up{instance="ill"}', values: 0x20}
      - {series: 'grpcframes_registry_up{instance="well"}', values: 1x18 0 0}
      - {series: 'grpcframes_registry_damaged{instance="ill"}', values: 2x20}
      - {series: 'grpcframes_registry_damaged{instance="well"}', values: 0x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="ill", method="StreamFixes", le="0.1"}', values: 0+980x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="ill", method="StreamFixes", le="0.3"}', values: 0+1000x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="ill", method="StreamFixes", le="+Inf"}', values: 0+1000x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFixes", le="0.1"}', values: 0+995x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFixes", le="0.3"}', values: 0+1000x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFixes", le="+Inf"}', values: 0+1000x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFit", le="0.1"}', values: 0x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFit", le="0.3"}', values: 0+500x20}
      - {series: 'grpcframes_answer_duration_seconds_bucket{instance="well", method="StreamFit", le="+Inf"}', values: 0+500x20}
      - {series: 'grpcframes_points_total{instance="ill", status="ok"}', values: 0+94x20}
      - {series: 'grpcframes_points_total{instance="ill", status="outside_area"}', values: 0+6x20}
      - {series: 'grpcframes_points_total{instance="well", status="ok"}', values: 0+96x20}
      - {series: 'grpcframes_points_total{instance="well", status="outside_area"}', values: 0+4x20}
      - {series: 'grpcframes_call_duration_seconds_count{instance="ill", status="ok"}', values: 0+94x20}
      - {series: 'grpcframes_call_duration_seconds_count{instance="ill", status="resource_exhausted"}', values: 0+6x20}
      - {series: 'grpcframes_call_duration_seconds_count{instance="well", status="not_found"}', values: 0+96x20}
      - {series: 'grpcframes_call_duration_seconds_count{instance="well", status="internal"}', values: 0+4x20}
      - {series: 'grpcframes_memory_budget_bytes{instance="ill"}', values: 100x20}
      - {series: 'grpcframes_memory_drawn_bytes{instance="ill"}', values: 81x20}
      - {series: 'grpcframes_memory_budget_bytes{instance="well"}', values: 100x20}
      - {series: 'grpcframes_memory_drawn_bytes{instance="well"}', values: 79x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: GrpcFramesDown
        exp_alerts:
          - exp_labels: {job: grpcframes, instance: ill, severity: critical}
            exp_annotations: {summary: ill does not answer.}
      - eval_time: 20m
        alertname: GrpcFramesRegistryDown
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations: {summary: "ill cannot read its registry, and transforms with the entries last read."}
      - eval_time: 20m
        alertname: GrpcFramesRegistryDamaged
        exp_alerts:
          - exp_labels: {instance: ill, severity: critical}
            exp_annotations: {summary: ill cannot use 2 saved entries. Run 'grpcframes registry check'.}
      - eval_time: 20m
        alertname: GrpcFramesFixesLate
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations: {summary: ill takes over 0.1 s to answer one fix in a hundred.}
      - eval_time: 20m
        alertname: GrpcFramesPointsFailing
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations: {summary: Over 5% of the points fail at ill.}
      - eval_time: 20m
        alertname: GrpcFramesCallsFailing
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations: {summary: Over 5% of the calls fail at ill for a fault or a limit of the server.}
      - eval_time: 20m
        alertname: GrpcFramesMemoryShort
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations: {summary: Calls hold over 80% of the memory budget at ill.}
