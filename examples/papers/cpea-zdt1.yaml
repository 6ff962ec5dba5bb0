# CPEA paper, section 4.3: one cluster in 30 variables.
problem: {builtin: zdt1}
algorithm: {name: cpea, initial: 30, clusters: 1, children: 10, cluster_size: 200, incremental: false}
stop: {evaluations: 25000}
seed: 1
window: 1
