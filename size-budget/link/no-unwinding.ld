/* Added to the host linker's own script by build.rs. */
SECTIONS {
    /DISCARD/ : { *(.eh_frame .gcc_except_table* .ARM.exidx* .ARM.extab*) }
    /* Only those tables call std's reader of them, but the linker has chosen to keep it by now. */
    /DISCARD/ : { *(*.rust_eh_personality) }
}
INSERT AFTER .text;
