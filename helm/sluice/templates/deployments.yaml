{{- range $name, $ports := dict "adapter" (dict "rest" 8080 "management" 8081) "pdf" (dict "cops" 3288 "management" 8082) }}
{{- $values := index $.Values $name }}
{{- $component := list $ $name }}
{{- $secrets := dict "tls" $values.tlsSecret "redis-ca" $.Values.redis.external.caSecret "webhook-ca" $values.webhookCaSecret }}
{{- $networks := eq $name "adapter" | ternary $.Values.networks dict }}
{{- range $network, $given := $networks }}
  {{- $_ := set $secrets (print "gateway-ca-" $network) $given.gatewayCaSecret }}
{{- end }}
{{- /*
An autoscaled Deployment has no replicas of its own. But if an earlier revision set them, leaving them out resets them to
one. Such a Deployment is marked, and each upgrade repeats the number that it has.
*/}}
{{- $live := dict }}
{{- if $values.autoscaling.enabled }}
  {{- $fullname := printf "%s-%s" (include "sluice.fullname" $) $name }}
  {{- $found := lookup "apps/v1" "Deployment" $.Release.Namespace $fullname | default dict }}
  {{- if and $found (or (dig "metadata" "annotations" "sluice/repeats-replicas" "" $found) (not (lookup "autoscaling/v2" "HorizontalPodAutoscaler" $.Release.Namespace $fullname))) }}
    {{- $live = $found }}
  {{- end }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sluice.metadata" $component | nindent 2 }}
  {{- if $live }}
  annotations: {sluice/repeats-replicas: "true"}
  {{- end }}
spec:
  {{- if $live }}
  replicas: {{ $live.spec.replicas }}
  {{- else if not $values.autoscaling.enabled }}
  replicas: {{ $values.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      {{- include "sluice.selector" $component | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "sluice.labels" $component | nindent 8 }}
      annotations:
        # The pod reads this as its application.yaml. Spring lets each document override those before it.
        sluice/settings: |
          logging.structured.format.console: ecs
          {{- with $.Values.settings }}
          ---
          {{- toYaml . | nindent 10 }}
          {{- end }}
          {{- if $networks }}
          ---
          {{- include "sluice.networks" $ | trim | nindent 10 }}
          {{- end }}
        {{- with $values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "sluice.pod" $ | nindent 6 }}
      terminationGracePeriodSeconds: {{ add $.Values.drainSeconds 30 }}
      nodeSelector: {{ toJson $values.nodeSelector }}
      tolerations: {{ toJson $values.tolerations }}
      topologySpreadConstraints:
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "sluice.selector" $component | nindent 14 }}
        {{- end }}
      {{- if eq $.Values.redis.mode "bundled" }}
      initContainers:
        # A service ends if Redis is away when it starts. Any answer will do, even a demand for the password.
        - name: wait-for-redis
          image: {{ quote $.Values.redis.bundled.image }}
          command: [sh, -c, "until timeout 3 redis-cli -h {{ include "sluice.fullname" $ }}-redis ping; do sleep 1; done"]
          resources: {{ toJson $values.resources }}
          {{- include "sluice.confined" $ | nindent 10 }}
      {{- end }}
      containers:
        - name: {{ $name }}
          {{- include "sluice.image" $ | nindent 10 }}
          args: [{{ $name }}]
          env:
            - {name: MANAGEMENT_SERVER_PORT, value: {{ quote $ports.management }}}
            {{- include "sluice.env" $ | nindent 12 }}
            {{- include (print "sluice.env." $name) $ | nindent 12 }}
            {{- with $values.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            {{- range $port, $number := $ports }}
            - {name: {{ $port }}, containerPort: {{ $number }}}
            {{- end }}
          startupProbe:
            httpGet: {path: /actuator/health/readiness, port: management}
            periodSeconds: 1
            timeoutSeconds: 2
            failureThreshold: 180
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: management}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: management}
            timeoutSeconds: 5
            failureThreshold: 6
          terminationMessagePolicy: FallbackToLogsOnError
          resources: {{ toJson $values.resources }}
          {{- include "sluice.confined" $ | nindent 10 }}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: settings, mountPath: /etc/sluice/settings, readOnly: true}
            {{- range $volume, $secret := $secrets }}
            {{- if $secret }}
            - {name: {{ $volume }}, mountPath: /etc/sluice/{{ $volume }}, readOnly: true}
            {{- end }}
            {{- end }}
      volumes:
        - {name: tmp, emptyDir: {}}
        - name: settings
          downwardAPI:
            items: [{path: application.yaml, fieldRef: {fieldPath: "metadata.annotations['sluice/settings']"}}]
        {{- range $volume, $secret := $secrets }}
        {{- if $secret }}
        - {name: {{ $volume }}, secret: {secretName: {{ quote $secret }}}}
        {{- end }}
        {{- end }}
{{- end }}
