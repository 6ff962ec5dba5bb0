# CPEA paper, section 4.2: three local fronts, of which one dominates the others.
problem: {builtin: sincos}
algorithm: {name: cpea, initial: 10, clusters: 3, children: 4, cluster_size: 10, incremental: false}
stop: {evaluations: 2000}
seed: 1
window: 1
