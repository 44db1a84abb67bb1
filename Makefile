# `make` and `make test` need only stable Rust. docs/building.md describes every target and variable.

ARCH ?= x86_64
PROFILES ?= test script full

PREFIX ?= /usr/local
BINARY ?= target/release/brackish
LINKS ?= sh ash test [ [[
# Off every PATH, so that the host keeps its own sh and test.
LINKDIR ?= $(PREFIX)/libexec/brackish

# Where `make setup` unpacks cross libraries, the system emulator and a kernel.
export BRACKISH_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/brackish

.PHONY: all test test-full setup dist size bench install clean
# `make setup dist` must run in that order, and Cargo uses every core anyway.
.NOTPARALLEL:

all:
	cargo build --release --locked

test:
	cargo test --locked

test-full: export BRACKISH_BINARY = $(CURDIR)/dist/$(ARCH)/full/brackish
test-full:
	size-budget/build $(ARCH) full
ifeq ($(ARCH),x86_64)
	size-budget/build armv7 full
	cargo test --locked --no-fail-fast --tests -- --include-ignored
else
	BRACKISH_SKIP=tests/emulator-exceptions .ci/emulate $(ARCH) \
	    cargo test --locked --no-fail-fast --test cases --test wide_values
endif

setup:
	.ci/setup

dist:
	@size-budget/build $(ARCH) $(PROFILES)

size: dist
	@size-budget/check $(if $(UPDATE),--update) $(ARCH) $(PROFILES)

bench:
	@size-budget/build x86_64 full
	@tests/bench/run $(if $(ROUNDS),--rounds $(ROUNDS)) $(if $(CLOCK),--clock $(CLOCK)) \
	    dist/x86_64/full/brackish $(WORKLOADS)

# After `make`, `sudo make install` finds this up to date and needs no Rust on root's PATH.
target/release/brackish: Cargo.toml Cargo.lock $(shell find src applets -name '*.rs')
	cargo build --release --locked

install: $(BINARY)
	install -D -m 755 '$(BINARY)' '$(DESTDIR)$(PREFIX)/bin/brackish'
	install -D -m 644 docs/brackish.1 '$(DESTDIR)$(PREFIX)/share/man/man1/brackish.1'
	mkdir -p '$(DESTDIR)$(LINKDIR)'
	for name in $(LINKS); do \
	    ln -sfrT '$(DESTDIR)$(PREFIX)/bin/brackish' '$(DESTDIR)$(LINKDIR)/'"$$name" || exit; \
	done

clean:
	rm -rf target dist
