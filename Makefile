export CGO_ENABLED = 0
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -s -w -X main.version=$(VERSION)
LINT_VERSION = v2.15.0
LINT = .tools/golangci-lint-$(LINT_VERSION)/golangci-lint
APIDIFF_VERSION = v0.0.0-20261211212107-2c960c75c82f
APIDIFF = .tools/apidiff-$(APIDIFF_VERSION)/apidiff
# The last release, with which "make compat" keeps today's tree compatible.
RELEASED_COMMIT = eecd6ec003d58a1253f32c725df3fd8ecfa99203
RELEASED = .tools/released-$(RELEASED_COMMIT)/bin/idmcheck
PLATFORMS = linux/amd64 linux/arm64 windows/amd64 darwin/amd64 darwin/arm64

.PHONY: build demo test race compat interop lint typecheck bench soak fuzz docs install dist browser

build:
	go build -ldflags '$(LDFLAGS)' -o bin/idmcheck ./cmd/idmcheck

browser:
	@scripts/install-tools browser

demo: build browser
	bin/idmcheck demo

test: browser
	go test -timeout 30m ./...

# Only the race detector needs cgo. The tests in cmd are left out for their length; the demo stands for them.
race: export CGO_ENABLED = 1
race: export GORACE = halt_on_error=1
race:
	@scripts/install-tools race
	go test -race -timeout 30m ./cmd/internal/... ./internal/... ./mocks/... ./reports/... ./suites/...
	go build -race -o bin/race/idmcheck ./cmd/idmcheck
	bin/race/idmcheck demo --out bin/race/report

compat: $(RELEASED) $(APIDIFF) build
	go test -tags compat -count 1 -timeout 20m ./compat $(if $(ONLY),-run '$(ONLY)') \
		-args -released '$(CURDIR)/$(RELEASED)' -today '$(CURDIR)/bin/idmcheck' -apidiff '$(CURDIR)/$(APIDIFF)'

$(RELEASED):
	@scripts/build-released $(RELEASED_COMMIT) .tools/released-$(RELEASED_COMMIT)

$(APIDIFF):
	GOBIN='$(CURDIR)/$(dir $(APIDIFF))' go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

interop: build
	@scripts/install-tools interop
	go test -tags interop -count 1 -timeout 30m ./interop

typecheck:
	go build ./...
	go vet -tags interop,bench,soak,compat ./...
	GOOS=windows go vet ./...
	GOOS=darwin go build ./...

lint: $(LINT)
	$(LINT) run ./...

$(LINT):
	GOBIN=$(CURDIR)/$(dir $(LINT)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

bench: build
	@scripts/install-tools browser
	go test -tags bench -count 1 -timeout 60m -v ./bench $(if $(ONLY),-run '$(ONLY)')

soak: browser
	go test -tags soak -count 1 -timeout 240m -run '$(or $(ONLY),Hundred|AnyRoundTrip|AnyMoment|RunsAlone|Style|Defect|Mutant|Combination)' ./cmd/idmcheck

fuzz:
	@scripts/fuzz $(or $(FUZZTIME),50000x)

# Rewrites the generated pages and schemas; "make test" fails while they are stale.
docs:
	go test ./docs -update

install:
	go install -ldflags '$(LDFLAGS)' ./cmd/idmcheck

dist:
	rm -rf dist && mkdir dist
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; suffix=$$([ $$os != windows ] || echo .exe); \
		GOOS=$$os GOARCH=$$arch go build -trimpath -ldflags '$(LDFLAGS)' -o dist/idmcheck-$$os-$$arch$$suffix ./cmd/idmcheck; \
	done
	cd dist && if command -v sha256sum >/dev/null; then sha256sum idmcheck-*; else shasum -a 256 idmcheck-*; fi > SHA256SUMS
