# Prometheus alert rules, for a scrape job called grpcframes. docs/monitoring.md says what to do about each.
groups:
  - name: grpcframes
    rules:
      - alert: GrpcFramesDown
        expr: up{job="grpcframes"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: GrpcFramesRegistryDown
        expr: grpcframes_registry_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read its registry, and transforms with the entries last read."

      - alert: GrpcFramesRegistryDamaged
        expr: grpcframes_registry_damaged > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot use {{ $value }} saved entries. Run 'grpcframes registry check'."

      # A receiver gives up to ten fixes a second, so an answer that takes 0.1 s is one fix behind.
      - alert: GrpcFramesFixesLate
        expr: >
          histogram_quantile(0.99, sum by (instance, le) (
            rate(grpcframes_answer_duration_seconds_bucket{method=~"StreamFixes|StreamNmea"}[5m]))) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} takes over 0.1 s to answer one fix in a hundred."

      - alert: GrpcFramesPointsFailing
        expr: >
          sum by (instance) (rate(grpcframes_points_total{status!="ok"}[5m]))
            / sum by (instance) (rate(grpcframes_points_total[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of the points fail at {{ $labels.instance }}."

      - alert: GrpcFramesCallsFailing
        expr: >
          sum by (instance) (
            rate(grpcframes_call_duration_seconds_count{status=~"unknown|internal|unavailable|resource_exhausted"}[5m]))
            / sum by (instance) (rate(grpcframes_call_duration_seconds_count[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of the calls fail at {{ $labels.instance }} for a fault or a limit of the server."

      - alert: GrpcFramesMemoryShort
        expr: grpcframes_memory_drawn_bytes / grpcframes_memory_budget_bytes > 0.8
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Calls hold over 80% of the memory budget at {{ $labels.instance }}."
