DIST ?= dist
# Such as "linux/amd64 darwin/arm64". Empty means all six.
PLATFORMS ?=
RELEASE = CGO_ENABLED=0 go run ./deploy/release -version '$(VERSION)' -ldflags '$(LDFLAGS)' -out '$(DIST)'

.PHONY: dist dist-archives

dist: venv
	$(RELEASE) -python '$(VENV)/bin/python' $(PLATFORMS)

# Needs no Python.
dist-archives:
	$(RELEASE) $(PLATFORMS)
