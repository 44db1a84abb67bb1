# Stands in for Buildroot around our external tree: the variables that we read, and its steps in their order.
# OUTPUT is a scratch folder that holds the menu's .config.

include $(OUTPUT)/.config

comma := ,
SHARP_SIGN := \#
define newline


endef
qstrip = $(strip $(subst ",,$(1)))
hooks = $(foreach hook,$(BRACKISH_$(1)_HOOKS),$($(hook))$(newline))

TAR = tar
INSTALL = install
MESSAGE = true
TARGET_DIR = $(OUTPUT)/target
BR_PATH = "$(OUTPUT)/host:$(PATH)"
RSYNC_VCS_EXCLUSIONS = --exclude .git

BUSYBOX_DIR = $(OUTPUT)/busybox
BUSYBOX_KCONFIG_FILE = $(OUTPUT)/busybox.config
KCONFIG_DISABLE_OPT = sed -i '/^$(1)=/d' $(BUSYBOX_DIR)/.config
KCONFIG_ENABLE_OPT = echo $(1)=y >>$(BUSYBOX_DIR)/.config

RUSTC_TARGET_NAME := $(shell rustc -vV | sed -n 's/^host: //p')
PKG_CARGO_ENV = \
    CARGO_BUILD_TARGET=$(RUSTC_TARGET_NAME) \
    CARGO_TARGET_$(shell echo $(RUSTC_TARGET_NAME) | tr a-z- A-Z_)_LINKER=gcc \
    CARGO_PROFILE_RELEASE_OPT_LEVEL=2 \
    CARGO_PROFILE_RELEASE_LTO=false \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

build = $(OUTPUT)/build
BRACKISH_DL_DIR = $(OUTPUT)/dl
BRACKISH_REDIST_SOURCES_DIR = $(OUTPUT)/legal-info
BRACKISH_FINAL_DOWNLOAD_DEPENDENCIES = $(OUTPUT)/host/cargo
BRACKISH_TARGET_RSYNC = $(build)/copied
cargo-package = BRACKISH_LICENSE += , perhaps not all

include $(BR2_EXTERNAL_BRACKISH_PATH)/external.mk

in_source = cd $(build) && PATH=$(BR_PATH) $(PKG_CARGO_ENV) $(BRACKISH_CARGO_ENV)

# Buildroot's own Cargo. It notes each command that it is given.
$(OUTPUT)/host/cargo:
	mkdir -p $(@D)
	printf '#!/bin/sh\necho "$$1" >>$@.log\nexec %s "$$@"\n' "$$(command -v cargo)" >$@
	chmod +x $@

brackish-source:

$(BRACKISH_TARGET_RSYNC):
	rsync -a $(BRACKISH_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(BRACKISH_SITE)/ $(@D)
	$(call hooks,POST_RSYNC)
	touch $@

brackish-legal-info: $(BRACKISH_TARGET_RSYNC)
	rm -rf $(BRACKISH_REDIST_SOURCES_DIR)
	mkdir -p $(BRACKISH_REDIST_SOURCES_DIR)/licenses
	cd $(build) && cp --parents $(BRACKISH_LICENSE_FILES) $(BRACKISH_REDIST_SOURCES_DIR)/licenses
	rsync -a $(RSYNC_VCS_EXCLUSIONS) $(BRACKISH_SITE)/ $(BRACKISH_REDIST_SOURCES_DIR)/source
	echo '$(BRACKISH_VERSION): $(BRACKISH_LICENSE)' | sed 's/ ,/,/g' >$(BRACKISH_REDIST_SOURCES_DIR)/manifest
	$(call hooks,POST_LEGAL_INFO)

linked-crates: $(BRACKISH_TARGET_RSYNC)
	$(in_source) cargo tree --frozen --edges normal --prefix none --format '{p} {l}' $(BRACKISH_CARGO_BUILD_OPTS)

image: $(BRACKISH_TARGET_RSYNC)
	cp $(BUSYBOX_KCONFIG_FILE) $(BUSYBOX_DIR)/.config
	$(BRACKISH_BUSYBOX_CONFIG_FIXUPS)
	$(in_source) cargo build --offline --release --manifest-path Cargo.toml --locked $(BRACKISH_CARGO_BUILD_OPTS)
	$(in_source) cargo install --offline --root $(TARGET_DIR)/usr --bins --path ./ --force --locked \
	    $(BRACKISH_CARGO_INSTALL_OPTS)
	$(if $(BR2_SYSTEM_BIN_SH_NONE),rm -f $(TARGET_DIR)/bin/sh)
	$(call hooks,TARGET_FINALIZE)
