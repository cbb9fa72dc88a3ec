VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test check dist clean

build:
	$(BUILD) -o planbot ./cmd/planbot

test:
	go test ./...

check:
	bash .ci/run

# One archive for each platform, and SHA256SUMS. Needs tar and zip.
dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=planbot-$(VERSION)-$$os-$$arch; \
		mkdir -p dist/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -o dist/$$name/ ./cmd/planbot; \
		cp -R README.md config.example.json docs dist/$$name/; \
		cp templates/chart/internal/canvas/fonts/OFL.txt dist/$$name/Inter-font-license.txt; \
		if [ $$os = windows ]; then \
			(cd dist && zip -qr $$name.zip $$name); \
		else \
			tar -C dist -czf dist/$$name.tar.gz $$name; \
		fi; \
		rm -rf dist/$$name; \
	done
	cd dist && $(SHA256) planbot-* > SHA256SUMS

clean:
	rm -rf dist planbot
