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
    /* The kernel maps the file 64 KiB at a time, so what a plain script never runs goes together. */
    .text.rare : {
        *(.text*regex* .text*hashbrown* .text*4edit* .text*5float* .text*7install* .text*5front*)
        *(.text*6syntax5print* .text*7pattern8extended* .text*6expand5brace* .text*6expand6splice*)
        *(.text*5shell11interactive* .text*5shell6prompt* .text*4jobs5table* .text*7execute5trace*)
        *(.text*8builtins5alias* .text*8builtins7getopts* .text*8builtins4jobs* .text*8builtins4kill*)
        *(.text*8builtins6ulimit* .text*8builtins5umask* .text*8builtins7command* .text*10standalone*)
    } :code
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
