{{- if .Values.networkPolicy.enabled }}
{{- $given := .Values.networkPolicy }}
{{- $own := dict }}
{{- range list "adapter" "pdf" "test" }}
  {{- $_ := set $own . (dict "podSelector" (dict "matchLabels" (include "sluice.selector" (list $ .) | fromYaml))) }}
{{- end }}
{{- $test := empty (include "sluice.tested" .) | ternary list (list $own.test) }}
{{- $policies := dict
  "adapter" (dict "rest" (concat $given.pcscfs $test) "management" $given.monitoring)
  "pdf" (dict "cops" (concat $given.ggsns $test) "management" $given.monitoring) }}
{{- if eq .Values.redis.mode "bundled" }}
  {{- $_ := set $policies "redis" (dict "redis" (list $own.adapter $own.pdf)) }}
{{- end }}
{{- range $name, $peersByPort := $policies }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sluice.metadata" (list $ $name) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sluice.selector" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    {{- range $port, $peers := $peersByPort }}
    {{- /* A rule with no peers would admit everyone. */}}
    {{- if $peers }}
    - ports: [{port: {{ $port }}}]
      from:
        {{- toYaml $peers | nindent 8 }}
    {{- end }}
    {{- end }}
{{- end }}
{{- end }}
