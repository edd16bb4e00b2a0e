# CGO_ENABLED=0 builds without sound devices, and installs nothing.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -X main.version=$(VERSION)
GO = sh scripts/with-portaudio go

.PHONY: build demo test lint bench dist screenshot clean

build:
	@$(GO) build -ldflags '$(LDFLAGS)' -o livetap$(shell go env GOEXE) ./cmd/livetap

# For example: make demo ARGS='mission --bpm 140'
demo: build
	./livetap demo $(ARGS)

test:
	@$(GO) test $(ARGS) ./...

lint:
	@sh scripts/with-portaudio sh scripts/lint

# One package at a time, so that no benchmark competes with another.
bench:
	@$(GO) test -p 1 -run '^$$' -bench . -benchmem $(ARGS) ./...

dist:
	@sh scripts/with-portaudio sh scripts/dist '$(VERSION)'

screenshot:
	@$(GO) run ./tui/internal/screenshot -o docs/screen.gif

clean:
	rm -rf livetap livetap.exe dist
