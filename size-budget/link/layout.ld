/* Two segments with no padding between them in the file: code with constants, then data. */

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
        /* No destructor runs, as the program ends with _exit. */
        PROVIDE_HIDDEN(__fini_array_start = .);
        PROVIDE_HIDDEN(__fini_array_end = .);
    }
    /* The kernel maps a file 64 KiB at a time. Here, with the headers and constants, is the code that
       a short command runs, so that it touches only the first two such pieces.
       `make size` checks that, and that each pattern still matches. */
    .text : {
        *(.text .text.[!_]* .text.__* .text._[!R]*)
        /* Functions at the root of any crate, such as the dispatcher and the allocator's entries. */
        *(.text*._RNvC* .text*5alloc5boxed*)
        *(.text*8brackish4cond* .text*8brackish4text* .text*8brackish6memory*)
        /* Of the names with 7 or 8 letters, the network, the calendar and the terminal are not needed. */
        *(.text*8brackish3sys[!78]* .text*8brackish3sys7process* .text*8brackish3sys8resource*)
        /* All but the printer of trees. */
        *(.text*8brackish6syntax[!5]* .text*8brackish6syntax5[!p]*)
        *(.text*5shell5start* .text*5state9variables* .text*3run6source* .text*5state5traps*)
        *(.text*3run7execute* .text*6expand6output* .text*3run9condition* .text*5state11descriptors*)
        *(.text*8builtins4test* .text*8builtins2cd* .text*8builtins12option_words* .text*5state7options*)
        *(.text*5words6expandN* .text*5words6assignN* .text*5state8commands*)
        *(.text*5shell7process* .text*5state5calls*)
        *(.text*5state4jobsN* .text*4jobs3job* .text*3run4path* .text*5state6output* .text*4core*)
    }
    .text.rest : { *(.text*) }

    /* The next page, at the same offset within it, for pages of up to the largest size. */
    . += CONSTANT(MAXPAGESIZE);
    .data : { *(SORT_BY_ALIGNMENT(.data*)) } :data
    .tdata : { *(.tdata*) } :data :tls
    .tbss : { *(.tbss*) } :data :tls
    /* HEAP comes last. Behind its untouched end, the small variables would cost pages of their own. */
    .bss : { *(SORT_BY_ALIGNMENT(.bss*[!P])) *(.bss COMMON) *(.bss*) } :data

    ASSERT(DEFINED(__init_libc) || SIZEOF(.tdata) == 0 && SIZEOF(.tbss) <= 64 && __init_array_end == __init_array_start,
           "src/sys/boot.rs has no room for this thread-local data, and runs no constructor")

    /* Nothing unwinds. */
    /DISCARD/ : { *(.eh_frame .gcc_except_table* .ARM.exidx* .ARM.extab* .note.*) }
}
