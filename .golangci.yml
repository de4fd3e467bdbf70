version: "2"

run:
  tests: true
  build-tags: [bench]

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - lll
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      rules:
        libraries:
          files: ["**/markdown/**", "**/tree/**"]
          deny:
            - {pkg: scribe/cmd, desc: markdown and tree import nothing else of the project}
            - {pkg: scribe/store, desc: markdown and tree import nothing else of the project}
        markdown:
          files: ["**/markdown/**"]
          deny:
            - {pkg: scribe/tree, desc: markdown and tree import nothing else of the project}
        tree:
          files: ["**/tree/**"]
          deny:
            - {pkg: scribe/markdown, desc: markdown and tree import nothing else of the project}
        store:
          files: ["**/store/**"]
          deny:
            - {pkg: scribe/cmd, desc: imports run from cmd to store}
            - {pkg: github.com/charmbracelet/lipgloss, desc: only views style text}
            - {pkg: github.com/urfave/cli, desc: only commands read flags}
        handlers:
          files: ["**/cmd/internal/**", "!**/cmd/internal/{shell,view,mcp,promisetest}/**", "!$test"]
          deny:
            - {pkg: scribe/cmd/internal/shell, desc: a handler or a rule never prints or exits}
            - {pkg: scribe/cmd/internal/view, desc: a handler or a rule never prints or exits}
            - {pkg: github.com/charmbracelet/lipgloss, desc: only views style text}
            - {pkg: github.com/urfave/cli, desc: only commands read flags}
        rules:
          files: ["**/cmd/internal/**", "!**/cmd/internal/{shell,view,mcp,promisetest,tool}/**", "!$test"]
          deny:
            - {pkg: scribe/cmd/internal/tool, desc: handlers call rules and not the reverse}
        start-up:
          files: ["$all", "!**/cmd/scribe-team/**", "!**/scripts/**"]
          deny:
            - {pkg: github.com/jackc/pgx, desc: no hook may load the database driver}
            - {pkg: modernc.org/sqlite, desc: no hook may load the database driver}
            - {pkg: github.com/go-git/go-git/v5$, desc: the root package slows every start}
    lll:
      line-length: 140
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - path: _test\.go$ # A table's row reads best on one line.
        linters: [lll]
      - text: 'SA1019: "scribe/cmd/scribe-team/pgtest"' # It is deprecated for others, not for our own tests.
        linters: [staticcheck]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
