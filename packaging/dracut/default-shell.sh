#!/bin/bash
# Keeps the shell that dracut chose before brackish became the system's sh. It is never included itself.
# If no module has brought a shell, 99shell-interpreter asks for the module named after the file behind /bin/sh,
# which would be ours. As modules.d/99sh-brackish this runs just before it.

check() {
    local shell
    # Older versions lack that module.
    [[ -d $dracutbasedir/modules.d/99shell-interpreter && $(realpath /bin/sh) == */brackish ]] || return 255
    for shell in bash dash busybox; do
        dracut_module_included $shell && return 255
    done
    check_module dash || check_module bash
    return 255
}
