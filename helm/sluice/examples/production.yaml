# GGSNs outside the cluster, a Redis under Sentinel, the Prometheus Operator. Replace every name and address.
pdfName: pdf.ims.example.net

settings:
  sluice:
    store:
      wait-for-replicas: 1

credentials:
  existingSecret: sluice-credentials
  ggsnKeys:
    - {pep: ggsn1, keyId: 1, entry: ggsn1-key}
    - {pep: ggsn2, keyId: 1, entry: ggsn2-key}

adapter:
  replicas: 3
  webhookUrl: http://pcscf.ims.svc:8090/sluice
  resources:
    requests: {cpu: "1", memory: 1Gi}
    limits: {memory: 1Gi}
  autoscaling: {enabled: true}

pdf:
  replicas: 3
  service:
    type: LoadBalancer
    loadBalancerSourceRanges: [192.0.2.0/24]
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}

redis:
  mode: sentinel
  external:
    addresses: ["sentinel-0.redis.svc:26379", "sentinel-1.redis.svc:26379", "sentinel-2.redis.svc:26379"]
    sentinelMaster: sluice
    passwordSecret: sluice-redis-password

networkPolicy:
  enabled: true
  pcscfs:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: ims}}
  ggsns:
    - ipBlock: {cidr: 192.0.2.0/24}
  monitoring:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}

monitoring:
  serviceMonitor: true
  prometheusRule: true
  dashboards: true
  runbookUrl: https://docs.example.net/sluice/runbook
