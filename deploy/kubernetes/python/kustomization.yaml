# A model in Python. Its libraries are in the image and its code is in the ConfigMap.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
images:
  - {name: manyfront, newName: manyfront-python, newTag: local}
configMapGenerator:
  - name: manyfront-study
    behavior: replace
    files: [study.yaml, model.py]
replicas:
  - {name: manyfront-node, count: 3}
