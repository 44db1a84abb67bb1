################################################################################
#
# brackish
#
################################################################################

BRACKISH_SITE = $(abspath $(BR2_EXTERNAL_BRACKISH_PATH)/../..)
BRACKISH_SITE_METHOD = local
BRACKISH_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /target --exclude /dist
BRACKISH_LICENSE = MIT
BRACKISH_LICENSE_FILES = LICENSE

BRACKISH_FEATURES = \
	$(if $(BR2_PACKAGE_BRACKISH_PROFILE_TEST),test) \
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

BRACKISH_CARGO_BUILD_OPTS = --no-default-features --features '$(strip $(BRACKISH_FEATURES))'

# The libc crate assumes a 32-bit time_t unless told of musl 1.2. RUSTFLAGS would replace Buildroot's own flags.
ifeq ($(BR2_TOOLCHAIN_USES_MUSL):$(BR2_ARCH_IS_64),y:)
BRACKISH_CARGO_BUILD_OPTS += --config 'target."cfg(all())".rustflags = "--cfg=libc_unstable_musl_v1_2"'
endif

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

# Buildroot vendors crates as it downloads, which a local site skips.
define BRACKISH_VENDOR
	test -d $(@D)/vendor || $(TARGET_MAKE_ENV) $(PKG_CARGO_ENV) $(@D)/packaging/vendor
endef
BRACKISH_PRE_BUILD_HOOKS += BRACKISH_VENDOR

BRACKISH_SHELLS = \
	$(if $(BR2_PACKAGE_BRACKISH_BIN_SH),/bin/sh /bin/ash) \
	$(if $(BR2_PACKAGE_BRACKISH_BIN_BASH),/bin/bash)
BRACKISH_LINKS = $(BRACKISH_SHELLS)
ifeq ($(BR2_PACKAGE_BRACKISH_TEST_LINKS),y)
BRACKISH_LINKS += /usr/bin/test /usr/bin/[ $(if $(BR2_PACKAGE_BRACKISH_PROFILE_TEST),,/usr/bin/[[)
endif

# The skeleton removes /bin/sh as the image is finalised, and leaves it out of /etc/shells, which dropbear checks.
define BRACKISH_MAKE_LINKS
	$(foreach link,$(BRACKISH_LINKS),
		ln -sfrT $(TARGET_DIR)/usr/bin/brackish '$(TARGET_DIR)$(link)')
	$(foreach path,$(BRACKISH_SHELLS),
		grep -qsx $(path) $(TARGET_DIR)/etc/shells || echo $(path) >>$(TARGET_DIR)/etc/shells)
endef
BRACKISH_TARGET_FINALIZE_HOOKS += BRACKISH_MAKE_LINKS

$(eval $(cargo-package))
