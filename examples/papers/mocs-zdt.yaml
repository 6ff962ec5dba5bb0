# MOCS paper, table 3: T1. For T2 to T6, add --problem zdt2 and so on. The budget is
# the paper's for T4 and T5; it gives the others 200,000 evaluations.
problem: {builtin: zdt1}
algorithm: {name: mocs2, population: 100, children: 10, coding: gray, bits: 30}
stop: {evaluations: 40000}
seed: 1
window: 1
