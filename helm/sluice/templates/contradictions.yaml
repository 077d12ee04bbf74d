{{- /* Renders nothing: it refuses values that pass the schema but contradict each other. */ -}}
{{- $mode := .Values.redis.mode }}
{{- with .Values.redis.external }}
  {{- if and (eq $mode "bundled") (or .addresses .username .passwordSecret .tls) }}
    {{- fail "redis.external is set, but redis.mode is bundled: choose standalone, sentinel or cluster." }}
  {{- else if and (ne $mode "bundled") (not .addresses) }}
    {{- fail (printf "redis.mode %s needs redis.external.addresses." $mode) }}
  {{- else if and (eq $mode "standalone") (gt (len .addresses) 1) }}
    {{- fail "redis.mode standalone takes one address." }}
  {{- else if ne (eq $mode "sentinel") (not (empty .sentinelMaster)) }}
    {{- fail "redis.mode sentinel and redis.external.sentinelMaster go together." }}
  {{- else if and .caSecret (not .tls) }}
    {{- fail "redis.external.caSecret needs redis.external.tls." }}
  {{- else if and .username (not .passwordSecret) }}
    {{- fail "redis.external.username needs redis.external.passwordSecret." }}
  {{- end }}
{{- end }}

{{- if and .Values.adapter.webhookCaSecret (not (hasPrefix "https://" .Values.adapter.webhookUrl)) }}
  {{- fail "adapter.webhookCaSecret needs an https adapter.webhookUrl." }}
{{- end }}

{{- with .Values.pdf }}
  {{- $keys := include "sluice.ggsnKeys" $ | fromJsonArray }}
  {{- if ne (eq .security "tls") (not (empty .tlsSecret)) }}
    {{- fail "pdf.security tls and pdf.tlsSecret go together." }}
  {{- else if ne (eq .security "integrity") (not (empty $keys)) }}
    {{- fail "pdf.security integrity and credentials.ggsnKeys go together." }}
  {{- else if and (ne .service.type "ClusterIP") (not $.Values.pdfName) }}
    {{- fail "GGSNs outside the cluster find the PDF by the name in the token: set pdfName." }}
  {{- end }}
{{- end }}

{{- range $name := list "adapter" "pdf" }}
  {{- with index $.Values $name }}
    {{- if and .autoscaling.enabled (lt (int .autoscaling.maxReplicas) (int .replicas)) }}
      {{- fail (printf "%s.autoscaling.maxReplicas is less than %s.replicas." $name $name) }}
    {{- else if and .service.loadBalancerSourceRanges (ne .service.type "LoadBalancer") }}
      {{- fail (printf "%s.service.loadBalancerSourceRanges needs the type LoadBalancer." $name) }}
    {{- end }}
  {{- end }}
{{- end }}

{{- /* Kubernetes refuses to change a StatefulSet's volume, but only after Helm has changed all else. */}}
{{- $redis := printf "%s-redis" (include "sluice.fullname" .) }}
{{- with and (eq $mode "bundled") (lookup "apps/v1" "StatefulSet" .Release.Namespace $redis) }}
  {{- $claim := (first .spec.volumeClaimTemplates).spec }}
  {{- $size := $claim.resources.requests.storage }}
  {{- if ne (include "sluice.bytes" $size) (include "sluice.bytes" $.Values.redis.bundled.storage) }}
    {{- fail (printf "redis.bundled.storage is %s in the cluster, and an upgrade cannot change it. To grow the volume, raise spec.resources.requests.storage of the PersistentVolumeClaim data-%s-0, run 'kubectl -n %s delete statefulset %s --cascade=orphan', which leaves Redis running, and upgrade again." $size $redis $.Release.Namespace $redis) }}
  {{- else if ne ($claim.storageClassName | default "") $.Values.redis.bundled.storageClass }}
    {{- fail (printf "redis.bundled.storageClass is %q in the cluster, and an upgrade cannot change it. Another class needs a new, empty volume: uninstall, delete the PersistentVolumeClaim data-%s-0, and install again." ($claim.storageClassName | default "") $redis) }}
  {{- end }}
{{- end }}
