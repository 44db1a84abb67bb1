/* Given to the linker by build.rs, to keep the functions of applets/stand_ins/ from being exported. */
VERSION {
    { local: getrandom; _Unwind_*; rust_eh_personality; };
}
