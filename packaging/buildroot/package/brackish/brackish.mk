################################################################################
#
# brackish
#
################################################################################

BRACKISH_VERSION = $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' $(BRACKISH_TREE)/Cargo.toml)
BRACKISH_SITE = $(abspath $(BR2_EXTERNAL_BRACKISH_PATH)/../..)
BRACKISH_SITE_METHOD = local
BRACKISH_TREE = $(call qstrip,$(or $(BRACKISH_OVERRIDE_SRCDIR),$(BRACKISH_SITE)))
BRACKISH_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	--exclude target/ --exclude /dist --exclude /vendor --exclude /.cargo

BRACKISH_FEATURES = \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_TEST),test) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_ASH),tiny) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_TINY),tiny) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_SCRIPT),script) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_FULL),full) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_BASH_SCRIPT),bash-script) \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_BASH),bash) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_ARRAYS),arrays) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_REGEX),regex) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_BRACES),braces) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_WORD_EVAL),word-eval) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_DIALECTS),dialects) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_EXPLAIN),explain) \
	$(if $(BR2_PACKAGE_BRACKISH_FEATURE_EDITOR),editor)

# The crates that those features link.
BRACKISH_CRATES = \
	libc \
	$(if $(filter-out test,$(BRACKISH_FEATURES)),memchr) \
	$(if $(filter regex script full bash-script bash,$(BRACKISH_FEATURES)),regex-lite) \
	$(if $(filter bash-script bash,$(BRACKISH_FEATURES)),bitflags cfg-if memoffset nix)

# $(call brackish-by-terms,CRATE,IF-MIT,IF-UNLICENSE-OR-MIT,IF-MIT-OR-APACHE)
brackish-by-terms = $(if $(filter memoffset nix,$(1)),$(2),$(if $(filter memchr,$(1)),$(3),$(4)))

BRACKISH_ALL_LICENSES = MIT, MIT or Apache-2.0 (Rust standard library)$(foreach crate,$(BRACKISH_CRATES),$(comma) \
	$(call brackish-by-terms,$(crate),MIT,Unlicense or MIT,MIT or Apache-2.0) ($(crate)))
BRACKISH_LICENSE_FILES = $(strip LICENSE $(foreach crate,$(BRACKISH_CRATES),$(addprefix vendor/$(crate)/, \
	$(call brackish-by-terms,$(crate),LICENSE,UNLICENSE LICENSE-MIT,LICENSE-MIT LICENSE-APACHE))))

BRACKISH_CARGO_BUILD_OPTS = --no-default-features --features '$(strip $(BRACKISH_FEATURES))'

BRACKISH_CARGO_INSTALL_OPTS = $(BRACKISH_CARGO_BUILD_OPTS)

# Buildroot overrides the release profile of Cargo.toml, so this says it again.
BRACKISH_CARGO_ENV = \
	CARGO_PROFILE_RELEASE_OPT_LEVEL=z \
	CARGO_PROFILE_RELEASE_LTO=fat \
	CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1 \
	CARGO_PROFILE_RELEASE_PANIC=abort \
	CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS=false \
	CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS=false \
	BRACKISH_DROP_UNWIND_TABLES=1 \
	BRACKISH_ASH_COMPAT=$(if $(BR2_PACKAGE_BRACKISH_ASH_COMPAT),1,0)

# Buildroot vendors crates as it downloads, which a local site skips. So we keep an archive of them among the
# downloads, one for each Cargo.lock.
BRACKISH_LOCK_HASH = $(shell sha256sum <$(BRACKISH_TREE)/Cargo.lock | cut -c 1-16)
BRACKISH_CRATES_ARCHIVE = $(BRACKISH_DL_DIR)/brackish-crates-$(BRACKISH_LOCK_HASH).tar.gz

# The archive gets its name only when whole. A tree that is already vendored gives its own crates, with no network.
define BRACKISH_FETCH_CRATES
	mkdir -p $(BRACKISH_DL_DIR)
	work=$$(mktemp -d $(BRACKISH_DL_DIR)/.crates.XXXXXX) && trap 'rm -rf "$$work"' EXIT && \
	cd $(BRACKISH_TREE) && \
	PATH=$(BR_PATH) $(BRACKISH_DL_ENV) \
		cargo vendor --locked --respect-source-config "$$work/vendor" >/dev/null && \
	$(TAR) -C "$$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime=@0 -czf "$$work/archive" vendor && \
	mv "$$work/archive" $(BRACKISH_CRATES_ARCHIVE)
endef

define BRACKISH_UNPACK_CRATES
	rm -rf $(@D)/vendor
	$(TAR) -C $(@D) -xzf $(BRACKISH_CRATES_ARCHIVE)
	mkdir -p $(@D)/.cargo
	printf '%s\n' 'source.crates-io.replace-with = "vendored"' 'source.vendored.directory = "vendor"' \
		>$(@D)/.cargo/config.toml
endef
BRACKISH_POST_RSYNC_HOOKS += BRACKISH_UNPACK_CRATES

define BRACKISH_SAVE_CRATES
	cp $(BRACKISH_CRATES_ARCHIVE) $(BRACKISH_REDIST_SOURCES_DIR)/
endef
BRACKISH_POST_LEGAL_INFO_HOOKS += BRACKISH_SAVE_CRATES

ifeq ($(BR2_PACKAGE_BRACKISH_DROP_BUSYBOX_ASH),y)
define BRACKISH_BUSYBOX_CONFIG_FIXUPS
	$(call KCONFIG_DISABLE_OPT,CONFIG_ASH)
	$(call KCONFIG_DISABLE_OPT,CONFIG_SHELL_ASH)
	$(call KCONFIG_DISABLE_OPT,CONFIG_SH_IS_ASH)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SH_IS_NONE)
endef

# Two of busybox's applets are scripts for its own shell, and leave with it. They come back as files, unless
# another package has put a program there.
define BRACKISH_KEEP_BUSYBOX_SCRIPTS
	$(foreach name,mim nologin,
		script=$(TARGET_DIR)/usr/sbin/$(name); \
		if grep -qix CONFIG_$(name)=y $(BUSYBOX_KCONFIG_FILE) $(BUSYBOX_KCONFIG_FRAGMENT_FILES) && \
			{ [ ! -e $$script ] || [ $$script -ef $(TARGET_DIR)/bin/busybox ]; }; then \
			$(INSTALL) -D -m 0755 $(BUSYBOX_DIR)/applets_sh/$(name) $$script && \
			sed -i '1i $(SHARP_SIGN)!/bin/sh' $$script; \
		fi)
endef
BRACKISH_TARGET_FINALIZE_HOOKS += BRACKISH_KEEP_BUSYBOX_SCRIPTS
endif

BRACKISH_SHELLS = \
	$(if $(BR2_PACKAGE_BRACKISH_BIN_SH),/bin/sh /bin/ash) \
	$(if $(BR2_PACKAGE_BRACKISH_BIN_BASH),/bin/bash)
BRACKISH_LINKS = $(BRACKISH_SHELLS)
ifeq ($(BR2_PACKAGE_BRACKISH_TEST_LINKS),y)
BRACKISH_LINKS += /usr/bin/test /usr/bin/[ $(if $(BR2_PACKAGE_BRACKISH_PROFILE_TEST),,/usr/bin/[[)
endif

# The links come last, since the skeleton may remove /bin/sh as the image is finalised. dropbear checks /etc/shells,
# whose last line a custom skeleton may leave unended.
define BRACKISH_MAKE_LINKS
	mkdir -p $(TARGET_DIR)/etc
	$(foreach link,$(BRACKISH_LINKS),
		ln -sfrT $(TARGET_DIR)/usr/bin/brackish '$(TARGET_DIR)$(link)')
	$(foreach path,$(BRACKISH_SHELLS),
		shells=$(TARGET_DIR)/etc/shells; grep -qsx $(path) $$shells || \
			printf '%s\n' "$$(grep -s '' $$shells; echo $(path))" >$$shells)
endef
BRACKISH_TARGET_FINALIZE_HOOKS += BRACKISH_MAKE_LINKS

$(eval $(cargo-package))

# Set here, since cargo-package would add that the crates are probably not listed.
BRACKISH_LICENSE = $(BRACKISH_ALL_LICENSES)

# legal-info archives a local site whole, with whatever was built in it.
brackish-legal-info: private RSYNC_VCS_EXCLUSIONS += $(BRACKISH_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS)

brackish-source $(BRACKISH_TARGET_RSYNC): | $(BRACKISH_CRATES_ARCHIVE)

$(BRACKISH_CRATES_ARCHIVE): PKG = BRACKISH
$(BRACKISH_CRATES_ARCHIVE): | $(BRACKISH_FINAL_DOWNLOAD_DEPENDENCIES)
	@$(call MESSAGE,"Downloading crates")
	$(call prepare-per-package-directory,$(BRACKISH_FINAL_DOWNLOAD_DEPENDENCIES))
	$(BRACKISH_FETCH_CRATES)
