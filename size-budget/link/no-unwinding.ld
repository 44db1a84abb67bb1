/* Added to the host linker's own script by build.rs. */
SECTIONS {
    /DISCARD/ : { *(.eh_frame) *(.gcc_except_table*) }
}
INSERT AFTER .text;
