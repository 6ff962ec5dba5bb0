# The name "manyfront" resolves to the coordinator's pod, wherever that is now.
apiVersion: v1
kind: Service
metadata:
  name: manyfront
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/component: coordinator}
  ports:
    - {name: gossip, port: 7946, protocol: TCP}
    - {name: gossip-udp, port: 7946, protocol: UDP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: manyfront
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: manyfront}
  # Egress stays open: a model may need a licence server.
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: manyfront}
      ports:
        - {port: 7946, protocol: TCP}
        - {port: 7946, protocol: UDP}
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: manyfront, app.kubernetes.io/component: coordinator}
      ports:
        - {port: 7947, protocol: TCP}
    - from:
        - namespaceSelector:
            matchLabels: {manyfront-metrics: "true"}
      ports:
        - {port: 8080, protocol: TCP}
