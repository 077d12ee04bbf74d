apiVersion: v2
name: sluice
description: The policy decision function of 3GPP TS 29.207, with its P-CSCF adapter
type: application
version: 0.3.0
appVersion: "0.3.0"
kubeVersion: ">=1.27.0-0"
keywords: [ims, pdf, cops, policy]
