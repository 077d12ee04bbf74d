groups:
  - name: sluice-alerts
    rules:
      - alert: SluiceServiceDown
        expr: |-
          group by (namespace, job) (last_over_time(up{job=~"sluice-(adapter|pdf)"}[1d]))
          unless group by (namespace, job) (up == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica of {{ $labels.job }} is up.
          runbook_url: docs/runbook.md#sluiceservicedown

      - alert: SluiceRedisUnreachable
        expr: min by (namespace, job) (sluice_redis_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A replica of {{ $labels.job }} cannot reach Redis.
          runbook_url: docs/runbook.md#sluiceredisunreachable

      - alert: SluiceRedisFillingUp
        # The maximum over time bridges the seconds in which no replica reports.
        expr: max by (namespace) (max_over_time(sluice_redis_memory_ratio[2m])) > 0.8
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: A Redis primary uses over 80% of its maxmemory.
          runbook_url: docs/runbook.md#sluiceredisfillingup

      - alert: SluiceRedisRefusing
        expr: sum by (namespace, cause) (rate(sluice_redis_errors_total{cause!="unreachable"}[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: Redis answers, but commands keep failing with the cause {{ $labels.cause }}.
          runbook_url: docs/runbook.md#sluiceredisrefusing

      - alert: SluiceNoGgsn
        expr: |-
          namespace:sluice_ggsn_connections:sum == 0
          and sum by (namespace) (sluice_sessions{state!="released"}) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: There are live sessions, but no GGSN is connected.
          runbook_url: docs/runbook.md#sluicenoggsn

      - alert: SluiceRestFailing
        expr: namespace:sluice_rest_failures:ratio_rate5m > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than 1% of REST requests get 500 or 503.
          runbook_url: docs/runbook.md#sluicerestfailing

      - alert: SluiceDecisionErrors
        expr: namespace:sluice_decision_errors:ratio_rate5m > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than 1% of the GGSNs' requests get a COPS error.
          runbook_url: docs/runbook.md#sluicedecisionerrors

      - alert: SluiceManyRefusals
        expr: namespace:sluice_refusals:ratio_rate5m > 0.25
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: More than a quarter of the GGSNs' requests are refused.
          runbook_url: docs/runbook.md#sluicemanyrefusals

      - alert: SluiceConnectionsFailing
        expr: sum by (namespace, reason) (increase(sluice_ggsn_disconnections_total{reason!~"closed|shutdown"}[10m])) > 3
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: COPS connections keep ending with the reason {{ $labels.reason }}.
          runbook_url: docs/runbook.md#sluiceconnectionsfailing

      - alert: SluiceSheddingLoad
        expr: sum by (namespace, kind) (rate(sluice_shed_total[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A service is full and refuses work of the kind {{ $labels.kind }}.
          runbook_url: docs/runbook.md#sluicesheddingload

      - alert: SluiceSlowDecisions
        expr: namespace:sluice_decision_latency_seconds:p99_rate5m > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of requests wait over 100 ms for their decision.
          runbook_url: docs/runbook.md#sluiceslowdecisions

      - alert: SluiceSlowPushes
        expr: namespace:sluice_push_latency_seconds:p99_rate5m > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of pushed decisions come over 250 ms after their REST write.
          runbook_url: docs/runbook.md#sluiceslowpushes

      - alert: SluiceSlowRedis
        expr: namespace:sluice_redis_latency_seconds:p99_rate5m > 0.025
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of Redis calls take over 25 ms.
          runbook_url: docs/runbook.md#sluiceslowredis

      - alert: SluiceLateTimers
        expr: namespace:sluice_timer_lag_seconds:p99_rate5m > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of timers fire over a second late.
          runbook_url: docs/runbook.md#sluicelatetimers

      - alert: SluiceWebhookBacklog
        expr: sum by (namespace) (sluice_webhook_backlog) > 100
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 100 sessions have events that the webhook has not taken.
          runbook_url: docs/runbook.md#sluicewebhookbacklog

      - alert: SluiceEventsDropped
        expr: sum by (namespace) (increase(sluice_webhook_deliveries_total{outcome="dropped"}[30m])) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Events were dropped before the webhook took them.
          runbook_url: docs/runbook.md#sluiceeventsdropped

      - alert: SluiceCallsWithoutBearers
        expr: |-
          min by (namespace, network) (sluice_network_gateway_up) == 0
          or max by (namespace, network) (sluice_network_waiting_calls) > 10
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The gateway of the network {{ $labels.network }} is away, or many calls wait for it.
          runbook_url: docs/runbook.md#sluicecallswithoutbearers

      - alert: SluiceNetworkNearlyFull
        expr: |-
          max by (namespace, network, resource) (sluice_network_booked)
          > 0.85 * min by (namespace, network, resource) (sluice_network_limit)
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The network {{ $labels.network }} has booked over 85% of its {{ $labels.resource }}.
          runbook_url: docs/runbook.md#sluicenetworknearlyfull
