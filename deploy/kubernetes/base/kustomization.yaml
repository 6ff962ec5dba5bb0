# Give each run a namespace, and make its secret first:
#   manyfront secret - | kubectl create secret generic manyfront --from-file=secret=/dev/stdin
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - coordinator.yaml
  - nodes.yaml
  - network.yaml
configMapGenerator:
  - name: manyfront-study
    files: [study.yaml]
labels:
  - pairs: {app.kubernetes.io/name: manyfront}
    includeSelectors: true
patches:
  - path: pod.yaml
    target: {kind: Job|Deployment}
