# CPEA paper, section 4.1: one front, which the growing population fills.
problem: {builtin: schaffer}
algorithm: {name: cpea, initial: 10, clusters: 2, children: 4, cluster_size: 20, incremental: false}
stop: {evaluations: 750}
seed: 1
window: 1
