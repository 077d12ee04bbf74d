image:
  # Build it from the Dockerfile and push it where the cluster can pull it.
  repository: sluice
  # Empty for the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# The name in tokens, which GGSNs resolve to find the PDF. Empty for its Service's name in the cluster.
pdfName: ""

# The networks of UEs, by name. gatewayKeyEntry is the entry of the credentials that has the gateway's API key, and
# gatewayCaSecret a Secret with ca.crt for an https gateway. Only addresses is required. The limits are uplink, downlink,
# calls, ueCalls, ueRate and endAfterLoss; with enforce: false they are only watched.
#   office: {addresses: [10.45.0.0/24], gateway: "https://router.example.net:8090", gatewayKeyEntry: office-key, gatewayCaSecret: ca}
networks: {}

# Any other setting, as in application.yaml. Both services get the same, since they must agree on the timers.
settings: {}

# Seconds that a pod goes on serving after it is told to stop, while it leaves its Service.
drainSeconds: 5

# Replaces the security context of every pod, which is otherwise user and group 10001, non-root, with the runtime's
# seccomp profile. OpenShift assigns the user: there, give {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}.
podSecurityContext: {}

credentials:
  # A Secret that has every entry named here. Empty to have one generated, which upgrades, rollbacks and
  # uninstalling keep.
  existingSecret: ""
  # The entries that hold API keys; list two while rotating.
  apiKeys: [api-key]
  # Integrity keys, such as {pep: ggsn1, keyId: 1, entry: ggsn1-key}; list a GGSN twice while rotating.
  ggsnKeys: []

adapter:
  replicas: 2
  # Where events go. Deliveries are signed with the entry webhook-secret.
  webhookUrl: ""
  # A Secret with ca.crt, the authority of an https webhook's certificate. Empty to trust the JVM's authorities.
  webhookCaSecret: ""
  # A Secret with tls.crt and tls.key, to serve REST over TLS.
  tlsSecret: ""
  service:
    type: ClusterIP
    port: 8080
    annotations: {}
    loadBalancerSourceRanges: []
  resources:
    requests: {cpu: 250m, memory: 768Mi}
    limits: {memory: 768Mi}
  # From replicas up to maxReplicas.
  autoscaling: {enabled: false, maxReplicas: 8, cpuPercent: 70}
  env: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

pdf:
  replicas: 2
  # How GGSNs prove who they are: integrity (credentials.ggsnKeys), tls (tlsSecret) or none.
  security: integrity
  # A Secret with tls.crt, tls.key and ca.crt, the authority of the GGSNs' certificates.
  tlsSecret: ""
  service:
    # LoadBalancer for GGSNs outside the cluster.
    type: ClusterIP
    port: 3288
    annotations: {}
    loadBalancerSourceRanges: []
  resources:
    requests: {cpu: 250m, memory: 768Mi}
    limits: {memory: 768Mi}
  autoscaling: {enabled: false, maxReplicas: 8, cpuPercent: 70}
  env: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

redis:
  # bundled: one persistent server, with the entry redis-password. Or your own: standalone, sentinel or cluster.
  mode: bundled
  bundled:
    image: redis:7.2-alpine
    # Keep it to half of the memory limit: rewriting the append-only file forks the server.
    maxMemory: 256mb
    # An upgrade cannot change these two.
    storage: 2Gi
    # Empty for the cluster's default.
    storageClass: ""
    resources:
      requests: {cpu: 100m, memory: 512Mi}
      limits: {memory: 512Mi}
    nodeSelector: {}
    tolerations: []
    affinity: {}
    priorityClassName: ""
  external:
    # HOST:PORT of the server, of the Sentinels, or of some Cluster nodes.
    addresses: []
    sentinelMaster: ""
    username: ""
    # A Secret with the entry password and, if the Sentinels need one, sentinel-password.
    passwordSecret: ""
    tls: false
    # A Secret with ca.crt. Empty to trust the JVM's authorities.
    caSecret: ""

networkPolicy:
  enabled: false
  # NetworkPolicy peers that may reach REST, COPS and the management ports. An empty list admits nobody.
  pcscfs: []
  ggsns: []
  monitoring: []

monitoring:
  # These two need the Prometheus Operator.
  serviceMonitor: false
  prometheusRule: false
  # ConfigMaps for Grafana's dashboard sidecar.
  dashboards: false
  # Put on all three, for the selectors of your Prometheus.
  labels: {}
  # Where your copy of the runbook is served; alerts link to its entries.
  runbookUrl: docs/runbook.md

# helm test plays calls as the GGSN sluice-emulator, with the entry emulator-key.
test:
  enabled: true
