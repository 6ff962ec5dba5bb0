# CPEA paper, section 4.5: four local fronts, found early and kept.
problem: {builtin: himmelblau}
algorithm: {name: cpea, initial: 100, clusters: 5, children: 2, cluster_size: 20, incremental: false}
stop: {evaluations: 6000}
seed: 1
window: 1
