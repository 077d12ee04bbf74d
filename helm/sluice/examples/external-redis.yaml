# A Redis Cluster of your own, with an ACL user and TLS.
redis:
  mode: cluster
  external:
    addresses: ["redis-0.example.net:6379", "redis-1.example.net:6379", "redis-2.example.net:6379"]
    username: sluice
    passwordSecret: sluice-redis-password
    tls: true
    caSecret: sluice-redis-ca
