# CPEA paper, section 4.4: one cluster keeps only the global front.
problem: {builtin: zdt3}
algorithm: {name: cpea, initial: 30, clusters: 1, children: 10, cluster_size: 100, incremental: false}
stop: {evaluations: 25000}
seed: 1
window: 1
