# `make` and `make test` need only stable Rust. docs/building.md describes the targets that make a binary or
# a package, and docs/contributing.md those that check one.

# One processor, several, or `all`.
ARCH ?= $(if $(filter release,$(MAKECMDGOALS)),all,x86_64)
PROFILES ?= test tiny script full bash-script bash $(if $(filter release size-tables,$(MAKECMDGOALS)),check)
# The one that goes into an image or a package.
PROFILE ?= full

PREFIX ?= /usr/local
BINARY ?= target/release/brackish
LINKS ?= sh ash test [ [[
# Off every PATH, so that the host keeps its own sh and test.
LINKDIR ?= $(PREFIX)/libexec/brackish

# Where the set-up puts musl, the system emulator and a kernel.
export BRACKISH_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/brackish

processors = $(if $(filter all,$(ARCH)),$(shell . size-budget/tools/processors && echo $$all_processors),$(ARCH))
# $(call for_each_processor,COMMAND) runs it with each as $$arch, and fails at the end if one failed.
for_each_processor = status=0; for arch in $(processors); do $(1) || status=$$?; done; exit $$status

.PHONY: all test test-full test-glibc check-processors test-memory test-systems setup setup-dist dist size size-plain size-tables bench vendor release image deb install clean
# `make setup dist` must run in that order, and Cargo uses every core anyway.
.NOTPARALLEL:

all:
	cargo build --release --locked

test:
	cargo test --locked

test-full:
	@$(call for_each_processor,.ci/test-static $$arch)

# No emulator is needed for x86_64, so here the default is all.
ifneq ($(filter file all,$(origin ARCH) $(ARCH)),)
test-glibc: processors = $(shell . size-budget/tools/processors && echo $$tested_glibc_processors)
endif
test-glibc:
	@$(call for_each_processor,.ci/test-glibc $$arch)

check-processors:
	@.ci/check-processors $(TARGETS)

test-memory:
	.ci/test-memory

test-systems:
	tests/systems/swap-shells

setup-dist:
	size-budget/setup

setup: setup-dist
	.ci/setup

dist:
	@$(call for_each_processor,size-budget/build $$arch $(PROFILES))

size: dist
	@$(call for_each_processor,size-budget/check $(if $(UPDATE),--update) $$arch $(PROFILES))

size-plain:
	@size-budget/plain $(if $(UPDATE),--update)

size-tables: size
ifneq ($(filter x86_64,$(processors)),)
	@$(MAKE) --no-print-directory size size-plain ARCH=x86_64 \
	    PROFILES="$$(awk '/^tiny[+]/ { printf "%s ", $$1 }' size-budget/sizes/x86_64.ceilings)"
	@size-budget/plain $(if $(UPDATE),--update) default
endif
	@size-budget/tables $(processors)

bench:
	@size-budget/build x86_64 full bash
	@tests/bench/run $(if $(ROUNDS),--rounds $(ROUNDS)) $(if $(CLOCK),--clock $(CLOCK)) \
	    --bash dist/x86_64/bash/brackish dist/x86_64/full/brackish $(WORKLOADS)

vendor:
	@packaging/vendor

release:
	@packaging/source
	@$(call for_each_processor,packaging/release $$arch $(PROFILES))

image:
	@$(call for_each_processor,packaging/image $$arch $(PROFILE))

deb:
	@$(call for_each_processor,packaging/deb $$arch $(PROFILE))

# After `make`, `sudo make install` finds this up to date and needs no Rust on root's PATH.
target/release/brackish: Cargo.toml Cargo.lock build.rs $(shell find src applets -name '*.rs')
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
