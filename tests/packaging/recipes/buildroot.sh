# Checks our Buildroot tree against the stand-ins beside this file. Sourced by `run`, in the unpacked archive.

output=$scratch/output
root=$output/target
ours=BR2_PACKAGE_BRACKISH

# configure LINE...: completes that .config with the menu's defaults.
configure() {
    printf '%s\n' $ours=y "$@" >"$output/.config"
    CONFIG_= KCONFIG_CONFIG=$output/.config \
        kconfig-conf --olddefconfig tests/packaging/recipes/buildroot.kconfig >/dev/null
}

buildroot() {
    offline make --silent -f tests/packaging/recipes/buildroot.mk OUTPUT="$output" \
        BR2_EXTERNAL_BRACKISH_PATH="$PWD/packaging/buildroot" "$@"
}

# menu_gives OPTIONS LINE...
menu_gives() {
    expected=$1
    shift
    configure "$@"
    chosen=$(sed -n "/ARCH_SUPPORTS\|TEST_LINKS/d; s/^${ours}_\(.*\)=y/\1/p" "$output/.config" | xargs)
    [ "$chosen" = "$expected" ] || die "the menu turns '$*' into '$chosen'"
}

check_menu() {
    like_ash='PROFILE_ASH FEATURE_REGEX FEATURE_EDITOR ASH_COMPAT'
    menu_gives "$like_ash BIN_SH DROP_BUSYBOX_ASH"
    menu_gives "$like_ash BIN_SH DROP_BUSYBOX_ASH" BR2_ROOTFS_SKELETON_CUSTOM=y
    menu_gives "$like_ash" BR2_SYSTEM_BIN_SH_DASH=y
    menu_gives 'PROFILE_TINY BIN_SH' ${ours}_PROFILE_TINY=y ${ours}_BIN_SH=y BR2_ROOTFS_SKELETON_CUSTOM=y
    menu_gives 'PROFILE_BASH BIN_BASH' ${ours}_PROFILE_BASH=y
    menu_gives PROFILE_BASH ${ours}_PROFILE_BASH=y BR2_PACKAGE_BASH=y
    grep -q 'stays GNU bash' "$output/.config" || die 'the menu does not say who has /bin/bash'
    menu_gives '' '# BR2_x86_64 is not set'
    # A .config that names a profile gains nothing unasked.
    menu_gives PROFILE_TINY ${ours}_PROFILE_TINY=y
    menu_gives PROFILE_TINY ${ours}_PROFILE_TINY=y BR2_ROOTFS_SKELETON_CUSTOM=y
    menu_gives 'PROFILE_TINY BIN_SH' ${ours}_PROFILE_TINY=y BR2_SYSTEM_BIN_SH_NONE=y
}

# With no network, a fetch fails unless the tree has the archive's own crates.
check_fetch() {
    configure
    mv vendor .cargo "$output"
    ! buildroot brackish-source CARGO_NET_RETRY=0 2>/dev/null || die 'make source fetches nothing'
    [ -z "$(ls -A "$output/dl")" ] || die 'a failed fetch leaves something among the downloads'
    ! offline CARGO_NET_RETRY=0 packaging/vendor 2>/dev/null || die 'make vendor fetches nothing'
    [ ! -e vendor ] && [ ! -e vendor.part ] || die 'a failed make vendor leaves a folder'
    mv "$output/vendor" "$output/.cargo" .

    rm -f "$output/host/cargo.log"
    buildroot brackish-source 2>"$scratch/log" || { cat "$scratch/log"; die 'a good fetch fails after a bad one'; }
    grep -qsx vendor "$output/host/cargo.log" || die "the crates were not fetched with Buildroot's Cargo"
}

# check_legal_info LINE...: it must name just the crates that Cargo links, each with its terms and their text.
check_legal_info() {
    configure "$@"
    buildroot brackish-legal-info
    report=$output/legal-info
    buildroot linked-crates | sort -u >"$scratch/linked"
    version=$(sed -n 's/^brackish v\([^ ]*\) .*/\1/p' "$scratch/linked")
    terms=$(sed -n '/^brackish /d; s/ OR / or /g; s/^\([^ ]*\) [^ ]* \(.*\)/\2 (\1)/p' "$scratch/linked")
    expected=$(printf '%s\n' "$version: MIT" 'MIT or Apache-2.0 (Rust standard library)' "$terms" | sort)
    [ "$(sed 's/, /\n/g' "$report/manifest" | sort)" = "$expected" ] || die "with '$*', legal-info should list: $expected"
    [ "$(ls "$report/licenses/vendor")" = "$(sed '/^brackish /d; s/ .*//' "$scratch/linked" | sort)" ] ||
        die "with '$*', legal-info lacks a crate's licence"
    [ -f "$report"/brackish-crates-*.tar.gz ] || die "legal-info lacks the crates' source"
    [ -f "$report/source/Cargo.toml" ] && [ ! -e "$report/source/target" ] || die 'legal-info saves build products'
}

check_swap() {
    mkdir -p "$root/bin" "$root/etc" "$output/busybox/applets_sh"
    ln -s busybox "$root/bin/sh"
    printf /bin/false >"$root/etc/shells"
    printf 'CONFIG_%s=y\n' ASH SHELL_ASH SH_IS_ASH NOLOGIN >"$output/busybox.config"
    echo 'echo refused' | tee "$output/busybox/applets_sh/mim" >"$output/busybox/applets_sh/nologin"
    configure
    buildroot image
    binary=$root/usr/bin/brackish

    [ "$(readlink "$root/bin/sh")" = ../usr/bin/brackish ] && "$root/usr/bin/[[" a == 'a*' ]] || die 'a link is wrong'
    [ "$(xargs <"$root/etc/shells")" = '/bin/false /bin/sh /bin/ash' ] || die '/etc/shells is wrong'
    "$root/bin/sh" -c 'test -o ash_compat && type history && [[ ab =~ ^a ]]' >/dev/null ||
        die 'a choice of the menu is lost'
    ! grep -q ASH "$output/busybox/.config" || die 'busybox keeps its ash'
    [ "$(env "$root/usr/sbin/nologin")" = refused ] && [ "$(head -n 1 "$root/usr/sbin/nologin")" = '#!/bin/sh' ] &&
        [ ! -e "$root/usr/sbin/mim" ] || die "busybox's scripts are not kept as it was configured"
    [ "$(wc -c <"$binary")" -lt 320000 ] || die "Buildroot's profile has not been overridden"
}

recipe_buildroot() {
    need kconfig-conf 'run make setup'
    mkdir -p "$output" target
    check_menu
    check_fetch
    # From here on the downloads must be enough.
    mv vendor .cargo "$output"
    check_legal_info
    for profile in TEST TINY SCRIPT FULL BASH_SCRIPT BASH; do
        check_legal_info ${ours}_PROFILE_$profile=y
    done
    check_swap
    mv "$output/vendor" "$output/.cargo" .
}
