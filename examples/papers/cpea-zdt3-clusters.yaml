# CPEA paper, section 4.4: five clusters along x1 keep dominated stretches too.
problem: {builtin: zdt3}
algorithm: {name: cpea, initial: 30, clusters: 5, cluster_on: [x1], children: 3, cluster_size: 40, incremental: false}
stop: {evaluations: 25000}
seed: 1
window: 1
