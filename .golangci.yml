version: "2"
run:
  build-tags: [interop, bench, soak, compat]
  timeout: 20m
formatters:
  enable: [gofmt]
linters:
  enable: [bodyclose, copyloopvar, depguard, errorlint, forbidigo, lll, nilerr, rowserrcheck, unconvert, unparam, usestdlibvars, wastedassign]
  exclusions:
    presets: [std-error-handling]
    rules:
      # A struct tag cannot be broken.
      - {linters: [lll], source: ' doc:"'}
      # These work beneath app.
      - {linters: [forbidigo], path: 'suites/(check|supplier|internal/plan)/|suites/adb/probe_runner\.go'}
  settings:
    forbidigo:
      forbid:
        - {pattern: '^(verdict\.(Optional|Once)|supplier\.Share)$', msg: 'a suite uses verdict.Need, Experiment and Find'}
    lll:
      line-length: 140
      tab-width: 4
    staticcheck:
      # The suites read as sentences through these.
      dot-import-whitelist:
        - github.com/idmcheck/idmcheck/suites/check
        - github.com/idmcheck/idmcheck/mocks/trait
        - github.com/onsi/gomega
    depguard:
      rules:
        reports:
          files: ["**/reports/**", "!$test"]
          deny:
            - {pkg: github.com/onsi/ginkgo, desc: reports know no test framework}
            - {pkg: github.com/sijms/go-ora, desc: reports know no driver}
            - {pkg: github.com/chromedp, desc: reports know no driver}
            - {pkg: github.com/idmcheck/idmcheck/internal/oracle, desc: reports know no driver}
            - {pkg: github.com/idmcheck/idmcheck/suites, desc: data flows from the suites to the reports}
        suites:
          files: ["**/suites/**", "**/internal/**", "!**/mocks/**", "!**/interop/**", "!$test"]
          deny:
            - {pkg: github.com/idmcheck/idmcheck/mocks, desc: a check must not be able to tell the mock from a supplier}
        ground:
          # Released names in suites mention the types of internal/login, so it cannot move there.
          files: ["**/internal/**", "!**/cmd/internal/**", "!**/suites/internal/**", "!**/internal/login/**", "!$test"]
          deny:
            - {pkg: github.com/idmcheck/idmcheck/suites, desc: arrows point down}
            - {pkg: github.com/idmcheck/idmcheck/reports, desc: arrows point down}
        mocks:
          files: ["**/mocks/**"]
          deny:
            - {pkg: github.com/idmcheck/idmcheck/suites, desc: the mock is a separate reading of the standard}
            - {pkg: github.com/idmcheck/idmcheck/internal/standard, desc: the mock is a separate reading of the standard}
            - {pkg: github.com/idmcheck/idmcheck/internal/model, desc: the mock is a separate reading of the standard}
        driver:
          files: ["!**/internal/oracle/**", "!$test"]
          deny:
            - {pkg: github.com/sijms/go-ora, desc: all SQL lives in internal/oracle}
