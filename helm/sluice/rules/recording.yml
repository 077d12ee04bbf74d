groups:
  - name: sluice-recording
    rules:
      - record: namespace:sluice_ggsn_connections:sum
        expr: sum by (namespace) (sluice_ggsn_connections)
      - record: namespace:sluice_decision_errors:ratio_rate5m
        expr: |-
          sum by (namespace) (rate(sluice_decisions_total{outcome="error"}[5m]))
          / sum by (namespace) (rate(sluice_decision_latency_seconds_count[5m]))
      - record: namespace:sluice_refusals:ratio_rate5m
        expr: |-
          sum by (namespace) (rate(sluice_decisions_total{outcome="refuse"}[5m]))
          / sum by (namespace) (rate(sluice_decision_latency_seconds_count[5m]))
      - record: namespace:sluice_rest_failures:ratio_rate5m
        expr: |-
          sum by (namespace) (rate(sluice_rest_requests_seconds_count{outcome=~"unavailable|error"}[5m]))
          / sum by (namespace) (rate(sluice_rest_requests_seconds_count[5m]))
      - record: namespace:sluice_decision_latency_seconds:p99_rate5m
        expr: histogram_quantile(0.99, sum by (namespace, le) (rate(sluice_decision_latency_seconds_bucket[5m])))
      - record: namespace:sluice_push_latency_seconds:p99_rate5m
        expr: histogram_quantile(0.99, sum by (namespace, le) (rate(sluice_push_latency_seconds_bucket[5m])))
      - record: namespace:sluice_timer_lag_seconds:p99_rate5m
        expr: histogram_quantile(0.99, sum by (namespace, le) (rate(sluice_timer_lag_seconds_bucket[5m])))
      - record: namespace:sluice_redis_latency_seconds:p99_rate5m
        expr: histogram_quantile(0.99, sum by (namespace, le) (rate(sluice_redis_latency_seconds_bucket[5m])))
