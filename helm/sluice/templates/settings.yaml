{{- /*
Each pod carries its own settings, so a bad upgrade cannot reach the pods of the revision before. A chart up to 0.2.0 had
them in this ConfigMap, which stays as it is while pods of that chart need it.
*/ -}}
{{- $name := printf "%s-settings" (include "sluice.fullname" .) }}
{{- with lookup "v1" "ConfigMap" .Release.Namespace $name }}
{{- $mounted := false }}
{{- range (lookup "apps/v1" "ReplicaSet" $.Release.Namespace "").items }}
  {{- $mounted = or $mounted (and (gt (int .spec.replicas) 0) (contains (quote $name) (toJson .spec.template.spec.volumes))) }}
{{- end }}
{{- if $mounted }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sluice.metadata" (list $ "settings") | nindent 2 }}
data: {{ toJson .data }}
{{- end }}
{{- end }}
