# MOCS paper, table 3: SPH-2, with a fifth of the paper's budget. The same settings
# serve --problem sph3, sph4, qv and kur.
problem: {builtin: sph2}
algorithm: {name: mocs2, population: 100, children: 100, coding: gray, bits: 20}
stop: {evaluations: 200000}
seed: 1
window: 1
