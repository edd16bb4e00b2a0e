version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules: # the floors of docs/methods/architecture.md
        ground-floor:
          files: ["${config-path}/internal/**"]
          list-mode: lax
          allow: [github.com/livetap/livetap/internal/]
          deny:
            - pkg: github.com/livetap/livetap/
              desc: the top-level internal packages carry the public ones, and cannot stand on them
    misspell:
      mode: restricted # comments only
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
