//! Functions that take the place of the system's own, for this program alone.

/// Defines a C function. Were it exported, it would replace the real one for the C library and whatever that loads.
#[allow(unused_macros)]
macro_rules! stand_in {
    ($(#[$attribute:meta])* fn $name:ident $parameters:tt -> $result:ty $body:block) => {
        // `build.rs` turns to the linker for a processor whose assembly is not stable.
        #[cfg(not(any(target_feature = "crt-static", brackish_hidden_by_linker)))]
        core::arch::global_asm!(concat!(".hidden ", stringify!($name)));

        $(#[$attribute])*
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name $parameters -> $result $body
    };
}

#[cfg(feature = "regex")]
mod random;
// A debug build that has `std` keeps its backtraces.
#[cfg(all(panic = "abort", not(all(debug_assertions, feature = "regex"))))]
mod unwinder;
