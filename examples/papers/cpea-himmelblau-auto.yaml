# As cpea-himmelblau.yaml, with what the paper leaves as future work: an automatic
# count of clusters, and incremental clustering.
problem: {builtin: himmelblau}
algorithm: {name: cpea, initial: 100, clusters: auto, children: 2, cluster_size: 20}
stop: {evaluations: 6000}
seed: 1
window: 1
