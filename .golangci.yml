version: "2"
run:
  build-tags: [system]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, misspell, unconvert]
  settings:
    depguard:
      rules:
        # The state machines and all that they import. Each package that is allowed is also listed under files.
        pure:
          list-mode: strict
          files:
            - "!$test"
            - "${config-path}/algorithms/**"
            - "${config-path}/internal/coordinator/scheduler/**"
            - "${config-path}/internal/coordinator/search/**"
            - "${config-path}/internal/formula/**"
            - "${config-path}/internal/moo/**"
            - "${config-path}/internal/run/record/**"
            - "${config-path}/internal/study/options/**"
            - "${config-path}/internal/text/human/**"
            - "${config-path}/internal/work/**"
            - "${config-path}/problems/*.go"
          allow:
            - $gostd
            - golang.org/x/sys/cpu
            - golang.org/x/text/unicode/norm
            - gonum.org/v1/gonum
            - github.com/expr-lang/expr
            - github.com/manyfront/manyfront/algorithms
            - github.com/manyfront/manyfront/internal/coordinator/search
            - github.com/manyfront/manyfront/internal/formula
            - github.com/manyfront/manyfront/internal/moo
            - github.com/manyfront/manyfront/internal/run/record
            - github.com/manyfront/manyfront/internal/study/options
            - github.com/manyfront/manyfront/internal/text/human
            - github.com/manyfront/manyfront/internal/work
            - github.com/manyfront/manyfront/problems$
          deny:
            - {pkg: database, desc: &pure a pure package does no I/O; return what is to be done to its driver}
            - {pkg: io/ioutil, desc: *pure}
            - {pkg: log, desc: *pure}
            - {pkg: net, desc: *pure}
            - {pkg: os, desc: *pure}
            - {pkg: syscall, desc: *pure}
        # Package study and the rest of what it imports.
        study:
          list-mode: lax
          files:
            - "!$test"
            - "${config-path}/internal/evaluator/plugin/*.go"
            - "${config-path}/internal/evaluator/plugin/deck/**"
            - "${config-path}/internal/evaluator/plugin/number/**"
            - "${config-path}/internal/mri/**"
            - "${config-path}/internal/run/appendix/**"
            - "${config-path}/internal/study/**"
            - "${config-path}/internal/text/**"
            - "${config-path}/problems/**"
          deny:
            - {pkg: database, desc: &study reading a study needs neither gRPC nor SQLite}
            - {pkg: google.golang.org, desc: *study}
            - {pkg: modernc.org, desc: *study}
            - {pkg: github.com/manyfront/manyfront/internal/cluster, desc: *study}
            - {pkg: github.com/manyfront/manyfront/internal/coordinator, desc: *study}
            - {pkg: github.com/manyfront/manyfront/internal/evaluator/model, desc: *study}
            - {pkg: github.com/manyfront/manyfront/internal/evaluator/plugin/grpcclient, desc: *study}
            - {pkg: github.com/manyfront/manyfront/internal/run/store, desc: *study}
            - {pkg: github.com/manyfront/manyfront/proto, desc: *study}
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
