# `make` and `make test` need only stable Rust. The other targets are in docs/building.md.

ARCH ?= x86_64
PROFILES ?= test script full
PREFIX ?= /usr/local
BINARY ?= target/release/brackish
LINKS ?= ash [[

# Where `make setup` unpacks cross libraries, the system emulator and a kernel.
export BRACKISH_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/brackish

STATIC = $(CURDIR)/dist/x86_64/full/brackish

.PHONY: all test test-full setup dist size bench install clean

all:
	cargo build --release --locked

test:
	cargo test --locked

test-full:
	size-budget/build x86_64 full
	BRACKISH_BINARY='$(STATIC)' cargo test --locked --no-fail-fast --tests -- --include-ignored

setup:
	.ci/setup

dist:
	@size-budget/build $(ARCH) $(PROFILES)

size: dist
	@size-budget/check $(if $(UPDATE),--update) $(ARCH) $(PROFILES)

bench:
	@size-budget/build x86_64 full
	@tests/bench/run $(if $(ROUNDS),--rounds $(ROUNDS)) $(if $(CLOCK),--clock $(CLOCK)) '$(STATIC)' $(WORKLOADS)

# Cargo decides what is stale. `sudo make install` after `make` then needs no Rust on root's PATH.
target/release/brackish:
	cargo build --release --locked

install: $(BINARY)
	install -D -m 755 '$(BINARY)' '$(DESTDIR)$(PREFIX)/bin/brackish'
	install -D -m 644 docs/brackish.1 '$(DESTDIR)$(PREFIX)/share/man/man1/brackish.1'
	set -ef; for name in $(LINKS); do ln -sf brackish '$(DESTDIR)$(PREFIX)/bin/'"$$name"; done

clean:
	rm -rf target dist
