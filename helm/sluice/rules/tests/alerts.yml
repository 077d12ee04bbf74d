# Each alert is quiet until its time has passed, then fires for the namespace "ill" and never for "well".
rule_files: [../recording.yml, ../alerts.yml]
evaluation_interval: 1m
group_eval_order: [sluice-recording, sluice-alerts]

tests:
  - interval: 1m
    input_series:
      - {series: 'up{namespace="ill", job="sluice-pdf"}', values: 0x30}
      - {series: 'up{namespace="gone", job="sluice-adapter"}', values: 1 stale}
      - {series: 'up{namespace="well", job="sluice-pdf", instance="a"}', values: 0x30}
      - {series: 'up{namespace="well", job="sluice-pdf", instance="b"}', values: 1x30}
    alert_rule_test:
      - {alertname: SluiceServiceDown, eval_time: 1m}
      - alertname: SluiceServiceDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {namespace: ill, job: sluice-pdf, severity: critical}
            exp_annotations:
              summary: No replica of sluice-pdf is up.
              runbook_url: docs/runbook.md#sluiceservicedown
          - exp_labels: {namespace: gone, job: sluice-adapter, severity: critical}
            exp_annotations:
              summary: No replica of sluice-adapter is up.
              runbook_url: docs/runbook.md#sluiceservicedown

  - interval: 1m
    input_series:
      - {series: 'sluice_redis_up{namespace="ill", job="sluice-pdf", instance="a"}', values: 0x30}
      - {series: 'sluice_redis_up{namespace="ill", job="sluice-pdf", instance="b"}', values: 1x30}
      - {series: 'sluice_redis_up{namespace="well", job="sluice-pdf"}', values: 0 1x30}
    alert_rule_test:
      - {alertname: SluiceRedisUnreachable, eval_time: 0m}
      - alertname: SluiceRedisUnreachable
        eval_time: 6m
        exp_alerts:
          - exp_labels: {namespace: ill, job: sluice-pdf, severity: critical}
            exp_annotations:
              summary: A replica of sluice-pdf cannot reach Redis.
              runbook_url: docs/runbook.md#sluiceredisunreachable

  - interval: 1m
    input_series:
      - {series: 'sluice_redis_memory_ratio{namespace="ill", instance="a"}', values: 0.81 0.81 0x28}
      - {series: 'sluice_redis_memory_ratio{namespace="ill", instance="b"}', values: 0 0 0 0.81x27}
      - {series: 'sluice_redis_memory_ratio{namespace="well"}', values: 0.79x30}
    alert_rule_test:
      - {alertname: SluiceRedisFillingUp, eval_time: 2m}
      - alertname: SluiceRedisFillingUp
        eval_time: 4m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: A Redis primary uses over 80% of its maxmemory.
              runbook_url: docs/runbook.md#sluiceredisfillingup

  - interval: 1m
    input_series:
      - {series: 'sluice_redis_errors_total{namespace="ill", cause="misconf"}', values: 0+5x30}
      - {series: 'sluice_redis_errors_total{namespace="well", cause="readonly"}', values: 0 0 0 0 0 0 40x24}
      - {series: 'sluice_redis_errors_total{namespace="well", cause="unreachable"}', values: 0+5x30}
    alert_rule_test:
      - {alertname: SluiceRedisRefusing, eval_time: 2m}
      - alertname: SluiceRedisRefusing
        eval_time: 7m
        exp_alerts:
          - exp_labels: {namespace: ill, cause: misconf, severity: critical}
            exp_annotations:
              summary: Redis answers, but commands keep failing with the cause misconf.
              runbook_url: docs/runbook.md#sluiceredisrefusing

  - interval: 1m
    input_series:
      - {series: 'sluice_ggsn_connections{namespace="ill"}', values: 0x30}
      - {series: 'sluice_sessions{namespace="ill", state="confirmed"}', values: 9x30}
      - {series: 'sluice_ggsn_connections{namespace="well"}', values: 1x30}
      - {series: 'sluice_sessions{namespace="well", state="confirmed"}', values: 9x30}
      - {series: 'sluice_ggsn_connections{namespace="idle"}', values: 0x30}
      - {series: 'sluice_sessions{namespace="idle", state="released"}', values: 9x30}
    alert_rule_test:
      - {alertname: SluiceNoGgsn, eval_time: 4m}
      - alertname: SluiceNoGgsn
        eval_time: 10m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: critical}
            exp_annotations:
              summary: There are live sessions, but no GGSN is connected.
              runbook_url: docs/runbook.md#sluicenoggsn

  - interval: 1m
    input_series:
      - {series: 'sluice_rest_requests_seconds_count{namespace="ill", outcome="ok"}', values: 0+980x30}
      - {series: 'sluice_rest_requests_seconds_count{namespace="ill", outcome="unavailable"}', values: 0+20x30}
      - {series: 'sluice_rest_requests_seconds_count{namespace="well", outcome="refused"}', values: 0+995x30}
      - {series: 'sluice_rest_requests_seconds_count{namespace="well", outcome="error"}', values: 0+5x30}
    alert_rule_test:
      - {alertname: SluiceRestFailing, eval_time: 4m}
      - alertname: SluiceRestFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: critical}
            exp_annotations:
              summary: More than 1% of REST requests get 500 or 503.
              runbook_url: docs/runbook.md#sluicerestfailing

  - interval: 1m
    input_series:
      - {series: 'sluice_decisions_total{namespace="ill", outcome="error"}', values: 0+20x30}
      - {series: 'sluice_decisions_total{namespace="well", outcome="error"}', values: 0+5x30}
      - {series: 'sluice_decision_latency_seconds_count{namespace="ill"}', values: 0+1000x30}
      - {series: 'sluice_decision_latency_seconds_count{namespace="well"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceDecisionErrors, eval_time: 4m}
      - alertname: SluiceDecisionErrors
        eval_time: 10m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: critical}
            exp_annotations:
              summary: More than 1% of the GGSNs' requests get a COPS error.
              runbook_url: docs/runbook.md#sluicedecisionerrors

  - interval: 1m
    input_series:
      - {series: 'sluice_decisions_total{namespace="ill", outcome="refuse"}', values: 0+300x30}
      - {series: 'sluice_decisions_total{namespace="well", outcome="refuse"}', values: 0+200x30}
      - {series: 'sluice_decision_latency_seconds_count{namespace="ill"}', values: 0+1000x30}
      - {series: 'sluice_decision_latency_seconds_count{namespace="well"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceManyRefusals, eval_time: 14m}
      - alertname: SluiceManyRefusals
        eval_time: 20m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than a quarter of the GGSNs' requests are refused.
              runbook_url: docs/runbook.md#sluicemanyrefusals

  - interval: 1m
    input_series:
      - {series: 'sluice_ggsn_disconnections_total{namespace="ill", reason="keep-alive"}', values: 0+2x30}
      - {series: 'sluice_ggsn_disconnections_total{namespace="well", reason="closed"}', values: 0+9x30}
      - {series: 'sluice_ggsn_disconnections_total{namespace="well", reason="keep-alive"}', values: 0x5 1x25}
    alert_rule_test:
      - {alertname: SluiceConnectionsFailing, eval_time: 9m}
      - alertname: SluiceConnectionsFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, reason: keep-alive, severity: warning}
            exp_annotations:
              summary: COPS connections keep ending with the reason keep-alive.
              runbook_url: docs/runbook.md#sluiceconnectionsfailing

  - interval: 1m
    input_series:
      - {series: 'sluice_shed_total{namespace="ill", kind="session"}', values: 0+5x30}
      - {series: 'sluice_shed_total{namespace="well", kind="session"}', values: 0x8 50x22}
    alert_rule_test:
      - {alertname: SluiceSheddingLoad, eval_time: 4m}
      - alertname: SluiceSheddingLoad
        eval_time: 10m
        exp_alerts:
          - exp_labels: {namespace: ill, kind: session, severity: warning}
            exp_annotations:
              summary: A service is full and refuses work of the kind session.
              runbook_url: docs/runbook.md#sluicesheddingload

  - interval: 1m
    input_series:
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="ill", le="0.1"}', values: 0+900x30}
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="ill", le="0.25"}', values: 0+1000x30}
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="ill", le="+Inf"}', values: 0+1000x30}
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="well", le="0.1"}', values: 0+995x30}
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="well", le="0.25"}', values: 0+1000x30}
      - {series: 'sluice_decision_latency_seconds_bucket{namespace="well", le="+Inf"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceSlowDecisions, eval_time: 9m}
      - alertname: SluiceSlowDecisions
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than 1% of requests wait over 100 ms for their decision.
              runbook_url: docs/runbook.md#sluiceslowdecisions

  - interval: 1m
    input_series:
      - {series: 'sluice_push_latency_seconds_bucket{namespace="ill", le="0.25"}', values: 0+900x30}
      - {series: 'sluice_push_latency_seconds_bucket{namespace="ill", le="0.5"}', values: 0+1000x30}
      - {series: 'sluice_push_latency_seconds_bucket{namespace="ill", le="+Inf"}', values: 0+1000x30}
      - {series: 'sluice_push_latency_seconds_bucket{namespace="well", le="0.25"}', values: 0+995x30}
      - {series: 'sluice_push_latency_seconds_bucket{namespace="well", le="0.5"}', values: 0+1000x30}
      - {series: 'sluice_push_latency_seconds_bucket{namespace="well", le="+Inf"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceSlowPushes, eval_time: 9m}
      - alertname: SluiceSlowPushes
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than 1% of pushed decisions come over 250 ms after their REST write.
              runbook_url: docs/runbook.md#sluiceslowpushes

  - interval: 1m
    input_series:
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="ill", le="0.025"}', values: 0+900x30}
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="ill", le="0.05"}', values: 0+1000x30}
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="ill", le="+Inf"}', values: 0+1000x30}
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="well", le="0.025"}', values: 0+995x30}
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="well", le="0.05"}', values: 0+1000x30}
      - {series: 'sluice_redis_latency_seconds_bucket{namespace="well", le="+Inf"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceSlowRedis, eval_time: 9m}
      - alertname: SluiceSlowRedis
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than 1% of Redis calls take over 25 ms.
              runbook_url: docs/runbook.md#sluiceslowredis

  - interval: 1m
    input_series:
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="ill", le="1.0"}', values: 0+900x30}
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="ill", le="2.5"}', values: 0+1000x30}
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="ill", le="+Inf"}', values: 0+1000x30}
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="well", le="1.0"}', values: 0+995x30}
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="well", le="2.5"}', values: 0+1000x30}
      - {series: 'sluice_timer_lag_seconds_bucket{namespace="well", le="+Inf"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: SluiceLateTimers, eval_time: 9m}
      - alertname: SluiceLateTimers
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than 1% of timers fire over a second late.
              runbook_url: docs/runbook.md#sluicelatetimers

  - interval: 1m
    input_series:
      - {series: 'sluice_webhook_backlog{namespace="ill", instance="a"}', values: 150x30}
      - {series: 'sluice_webhook_backlog{namespace="ill", instance="b"}', values: 0x30}
      - {series: 'sluice_webhook_backlog{namespace="well"}', values: 90x30}
    alert_rule_test:
      - {alertname: SluiceWebhookBacklog, eval_time: 9m}
      - alertname: SluiceWebhookBacklog
        eval_time: 15m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: More than 100 sessions have events that the webhook has not taken.
              runbook_url: docs/runbook.md#sluicewebhookbacklog

  - interval: 1m
    input_series:
      - {series: 'sluice_webhook_deliveries_total{namespace="ill", outcome="dropped"}', values: 0 1x30}
      - {series: 'sluice_webhook_deliveries_total{namespace="well", outcome="dropped"}', values: 0x30}
      - {series: 'sluice_webhook_deliveries_total{namespace="well", outcome="delivered"}', values: 0+9x30}
    alert_rule_test:
      - {alertname: SluiceEventsDropped, eval_time: 0m}
      - alertname: SluiceEventsDropped
        eval_time: 6m
        exp_alerts:
          - exp_labels: {namespace: ill, severity: warning}
            exp_annotations:
              summary: Events were dropped before the webhook took them.
              runbook_url: docs/runbook.md#sluiceeventsdropped

  - interval: 1m
    input_series:
      - {series: 'sluice_network_gateway_up{namespace="ill", network="away", instance="a"}', values: 0x10}
      - {series: 'sluice_network_gateway_up{namespace="ill", network="away", instance="b"}', values: 1x10}
      - {series: 'sluice_network_waiting_calls{namespace="ill", network="slow"}', values: 50x10}
      - {series: 'sluice_network_gateway_up{namespace="well", network="lan"}', values: 1x10}
      - {series: 'sluice_network_waiting_calls{namespace="well", network="lan"}', values: 2x10}
    alert_rule_test:
      - {alertname: SluiceCallsWithoutBearers, eval_time: 0m}
      - alertname: SluiceCallsWithoutBearers
        eval_time: 3m
        exp_alerts:
          - exp_labels: {namespace: ill, network: away, severity: critical}
            exp_annotations:
              summary: The gateway of the network away is away, or many calls wait for it.
              runbook_url: docs/runbook.md#sluicecallswithoutbearers
          - exp_labels: {namespace: ill, network: slow, severity: critical}
            exp_annotations:
              summary: The gateway of the network slow is away, or many calls wait for it.
              runbook_url: docs/runbook.md#sluicecallswithoutbearers

  - interval: 1m
    input_series:
      - {series: 'sluice_network_booked{namespace="a", network="lan", resource="uplink"}', values: 900x10}
      - {series: 'sluice_network_limit{namespace="a", network="lan", resource="uplink"}', values: 1000x10}
      - {series: 'sluice_network_booked{namespace="a", network="lan", resource="downlink"}', values: 800x10}
      - {series: 'sluice_network_limit{namespace="a", network="lan", resource="downlink"}', values: 1000x10}
      - {series: 'sluice_network_booked{namespace="a", network="lan", resource="calls"}', values: 9x10}
    alert_rule_test:
      - {alertname: SluiceNetworkNearlyFull, eval_time: 1m}
      - alertname: SluiceNetworkNearlyFull
        eval_time: 3m
        exp_alerts:
          - exp_labels: {namespace: a, network: lan, resource: uplink, severity: warning}
            exp_annotations:
              summary: The network lan has booked over 85% of its uplink.
              runbook_url: docs/runbook.md#sluicenetworknearlyfull
