# The jib of a wall crane in CalculiX: a welded steel I-section, 4 m long, with 20 kN at its tip. Light, or stiff?
variables:
  - {name: root_depth, type: real, min: 250, max: 600, step: 10, unit: mm}
  - {name: tip_depth, type: real, min: 120, max: 400, step: 10, unit: mm}
  - {name: width, type: real, values: [100, 120, 150, 180, 200, 250], unit: mm} # of the flats for the flanges
  - {name: flange, type: real, min: 6, max: 20, step: 2, count: 4, unit: mm} # a plate for each metre, from the wall
  - {name: web, type: real, min: 4, max: 10, step: 1, unit: mm}
rules:
  - tip_depth <= root_depth
  - flange[1:] <= flange[:-1] # the plates get thinner towards the tip
  - width / 2 <= 12 * flange # slender plates would buckle locally, which this mesh is too coarse to show
  - root_depth <= 100 * web
objectives:
  - {name: mass, formula: 1000 * tonnes, unit: kg}
  - {name: deflection, formula: -tip_z, max: 16, unit: mm}
outputs:
  - {name: tonnes}
  - {name: tip_z, unit: mm}
constraints:
  - {name: stress, max: 160, unit: MPa}
  - {name: buckling, min: 3} # the multiple of the load at which the jib tips sideways
evaluator:
  protocol: files
  command: [sh, solve.sh, "{{root_depth}}", "{{tip_depth}}", "{{width}}"]
  inputs:
    - {template: jib.inp.tmpl}
  outputs:
    - {name: tonnes, file: jib.dat, after: total mass for set, skip: 2}
    - {name: tip_z, file: jib.dat, after: displacements, skip: 2, field: 4, take: first}
    - {name: buckling, file: jib.dat, after: MODE NO, pattern: '^ +1 +(\S+)$'}
    - {name: stress, file: stress.csv, column: von_mises, take: max}
  fail_on:
    - {pattern: '\*ERROR'}
  collect: [jib.svg]
  env: {OMP_NUM_THREADS: 1} # the slots already use every core
  timeout: 5m
stop: {evaluations: 60}
