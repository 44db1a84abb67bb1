//! Stand-ins for the unwinder, libgcc_s or libunwind, in a program whose panics abort.

use core::ffi::{c_int, c_void};

unsafe extern "C" {
    safe fn abort() -> !;
}

stand_in! {
    /// Finds no frame. `std` reaches its reader of debugging information only through `_visit`, so
    /// link-time optimisation drops all of that.
    fn _Unwind_Backtrace(_visit: *const c_void, _argument: *mut c_void) -> c_int {
        const END_OF_STACK: c_int = 5;
        END_OF_STACK
    }
}

/// Each of these needs a frame or an exception, and there never is one. But any that is left to the real
/// unwinder brings it back, and in a static program that would clash with the rest.
macro_rules! never_called {
    ($($name:ident)*) => {
        $(stand_in! { fn $name() -> ! { abort() } })*
    };
}

never_called! {
    _Unwind_Resume
    _Unwind_GetCFA
    _Unwind_GetDataRelBase
    _Unwind_GetLanguageSpecificData
    _Unwind_GetRegionStart
    _Unwind_GetTextRelBase
}

#[cfg(not(target_arch = "arm"))]
never_called! {
    _Unwind_FindEnclosingFunction
    _Unwind_GetGR
    _Unwind_GetIP
    _Unwind_GetIPInfo
    _Unwind_SetGR
    _Unwind_SetIP
}

// 32-bit ARM has an interface of its own.
#[cfg(target_arch = "arm")]
never_called! {
    _Unwind_VRS_Get
    _Unwind_VRS_Set
    __aeabi_unwind_cpp_pr0
    __aeabi_unwind_cpp_pr1
    __aeabi_unwind_cpp_pr2
    __gnu_unwind_frame
}

// For cancelling a thread.
#[cfg(all(target_env = "gnu", target_feature = "crt-static"))]
never_called! { _Unwind_ForcedUnwind }

// The prebuilt `core` and `alloc` name it, and only `std` has it.
#[cfg(not(feature = "regex"))]
never_called! { rust_eh_personality }
