/* Two segments with no padding between them in the file: code with constants, then data. */
ENTRY(_start)

PHDRS {
    code PT_LOAD FILEHDR PHDRS FLAGS(5);
    data PT_LOAD FLAGS(6);
    tls PT_TLS;
    /* Without this header the stack would be executable. */
    stack PT_GNU_STACK FLAGS(6);
}

SECTIONS {
    . = 0x200000 + SIZEOF_HEADERS;
    .rodata : { *(SORT_BY_ALIGNMENT(.rodata*)) *(.data.rel.ro*) *(.got .got.plt) } :code
    .init_array : {
        PROVIDE_HIDDEN(__init_array_start = .);
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array*)))
        PROVIDE_HIDDEN(__init_array_end = .);
    }
    .text : { *(.text*) }

    /* The next page, at the same offset within it, for pages of up to the largest size. */
    . += CONSTANT(MAXPAGESIZE);
    .data : { *(SORT_BY_ALIGNMENT(.data*)) } :data
    .tdata : { *(.tdata*) } :data :tls
    .tbss : { *(.tbss*) } :data :tls
    .bss : { *(SORT_BY_ALIGNMENT(.bss*)) *(COMMON) } :data

    /* Nothing unwinds. */
    /DISCARD/ : { *(.eh_frame .gcc_except_table* .ARM.exidx* .ARM.extab* .note.*) }
}
