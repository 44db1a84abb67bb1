# Stands in for Buildroot around our external tree: its Cargo variables, and its steps in their order.
# OUTPUT is a scratch folder. The menu's choices come as variables.

RUSTC_TARGET_NAME := $(shell rustc -vV | sed -n 's/^host: //p')
TARGET_DIR = $(OUTPUT)/target
TARGET_MAKE_ENV =
PKG_CARGO_ENV = \
    CARGO_HOME=$(OUTPUT)/cargo-home \
    CARGO_BUILD_TARGET=$(RUSTC_TARGET_NAME) \
    CARGO_TARGET_$(shell echo $(RUSTC_TARGET_NAME) | tr a-z- A-Z_)_LINKER=gcc \
    CARGO_PROFILE_RELEASE_OPT_LEVEL=2 \
    CARGO_PROFILE_RELEASE_LTO=false \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

cargo-package = all: $(OUTPUT)/build/finalised

include $(BR2_EXTERNAL_BRACKISH_PATH)/external.mk

define newline


endef

in_source = cd $(@D) && $(PKG_CARGO_ENV) $(BRACKISH_CARGO_ENV)

$(OUTPUT)/build/finalised:
	mkdir -p $(TARGET_DIR)/bin $(TARGET_DIR)/etc
	rsync -a $(BRACKISH_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(BRACKISH_SITE)/ $(@D)
	$(foreach hook,$(BRACKISH_PRE_BUILD_HOOKS),$($(hook))$(newline))
	$(in_source) cargo build --offline --release --manifest-path Cargo.toml --locked $(BRACKISH_CARGO_BUILD_OPTS)
	$(in_source) cargo install --offline --root $(TARGET_DIR)/usr --bins --path ./ --force --locked \
	    $(BRACKISH_CARGO_INSTALL_OPTS)
	rm -f $(TARGET_DIR)/bin/sh
	$(foreach hook,$(BRACKISH_TARGET_FINALIZE_HOOKS),$($(hook))$(newline))
