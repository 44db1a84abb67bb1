#!/bin/bash
# A dracut module that puts brackish in the place of bash. As modules.d/00brackish it runs right after bash's own.

check() {
    require_binaries brackish || return 1
    if ! "$dracutsysrootdir$(find_binary brackish)" --list | grep -qx bash; then
        # Every run of dracut checks every module, wanted or not.
        if [[ " $dracutmodules $add_dracutmodules $force_add_dracutmodules " == *' brackish '* ]]; then
            derror 'brackish lacks the bash applet: build it with the profile bash-script or bash'
        fi
        return 1
    fi
    # It is included only when asked for.
    return 255
}

# With bash among its modules, dracut looks for no other shell.
depends() {
    echo bash
}

install() {
    inst_binary "$(find_binary brackish)" /usr/bin/brackish
    # Later modules leave a file that is there, so bash does not come back.
    rm -f "$initdir/usr/bin/bash"
    ln -sfrT "$initdir/usr/bin/brackish" "$initdir/bin/bash"
    [[ -L $initdir/bin/sh ]] || ln -sf bash "$initdir/bin/sh"
}
