{{- if eq .Values.redis.mode "bundled" }}
{{- $redis := .Values.redis.bundled }}
{{- $component := list . "redis" }}
apiVersion: v1
kind: Service
metadata:
  {{- include "sluice.metadata" $component | nindent 2 }}
spec:
  selector:
    {{- include "sluice.selector" $component | nindent 4 }}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "sluice.metadata" $component | nindent 2 }}
spec:
  serviceName: {{ include "sluice.fullname" . }}-redis
  replicas: 1
  selector:
    matchLabels:
      {{- include "sluice.selector" $component | nindent 6 }}
  template:
    metadata:
      # No version label, so that upgrading Sluice does not restart Redis.
      labels:
        {{- include "sluice.selector" $component | nindent 8 }}
    spec:
      {{- include "sluice.pod" . | nindent 6 }}
      {{- range $field := list "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with index $redis $field }}
      {{ $field }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      containers:
        - name: redis
          image: {{ quote $redis.image }}
          command: [redis-server]
          args: [
            --dir, /data, --appendonly, "yes", --save, "", --auto-aof-rewrite-min-size, 512mb,
            --maxmemory, {{ quote $redis.maxMemory }}, --maxmemory-policy, noeviction,
            --requirepass, $(REDISCLI_AUTH)]
          env:
            - name: REDISCLI_AUTH
              {{ include "sluice.credential" (list . "redis-password") }}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec: {command: [redis-cli, -e, ping]}
            periodSeconds: 3
            timeoutSeconds: 3
          livenessProbe:
            tcpSocket: {port: redis}
            failureThreshold: 6
          resources: {{ toJson $redis.resources }}
          {{- include "sluice.confined" . | nindent 10 }}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $redis.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ quote $redis.storage }}}
{{- end }}
