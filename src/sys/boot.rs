//! A stand-in for musl's start-up, in the static x86_64 build alone.
//!
//! musl prepares for threads, constructors and any amount of thread-local data, in 2 KB of code. This
//! program has one thread and no constructor, and `size-budget/layout.ld` checks its thread-local data.

use core::cell::UnsafeCell;
use core::ffi::{c_char, c_int};
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// As the processor's ABI lays it out around the thread pointer.
#[repr(C, align(64))]
struct Thread {
    local_data: [u8; 64],
    /// The thread pointer points here, and so does this.
    this: *mut (),
    unused: [usize; 4],
    canary: usize,
    /// The rest of musl's `struct pthread`, of which only `errno` is used.
    rest: [usize; 26],
}

struct OnlyThread(UnsafeCell<Thread>);

// SAFETY: there is no other thread.
unsafe impl Sync for OnlyThread {}

static THREAD: OnlyThread = OnlyThread(UnsafeCell::new(Thread {
    local_data: [0; 64],
    this: core::ptr::null_mut(),
    unused: [0; 4],
    canary: 0,
    rest: [0; 26],
}));
static PROGRAM_PATH: AtomicPtr<c_char> = AtomicPtr::new(core::ptr::null_mut());

pub fn program_path() -> *const c_char {
    PROGRAM_PATH.load(Relaxed)
}

type Main = unsafe extern "C" fn(c_int, *const *const c_char, *const *const c_char) -> c_int;

/// # Safety
/// Only `_start` may call this, with the list that the kernel left on the stack.
#[unsafe(no_mangle)]
unsafe extern "C" fn __libc_start_main(main: Main, count: c_int, arguments: *const *const c_char) -> ! {
    const ARCH_SET_FS: c_int = 0x1002;
    // SAFETY: the arguments, the environment and the pairs of the auxiliary vector follow one another,
    // each ended by a zero. The thread area is static, and setting its address cannot fail.
    unsafe {
        let this = &raw mut (*THREAD.0.get()).this;
        this.write(this.cast());
        // musl's `syscall` reads the stack canary, which lies behind the pointer that is being set.
        core::arch::asm!(
            "syscall",
            inlateout("eax") libc::SYS_arch_prctl as c_int => _,
            in("edi") ARCH_SET_FS,
            in("rsi") this,
            lateout("rcx") _,
            lateout("r11") _,
            options(nostack),
        );
        let environment = arguments.add(count as usize + 1);
        let mut end = environment;
        while !end.read().is_null() {
            end = end.add(1);
        }
        let mut pair = end.add(1).cast::<[*mut c_char; 2]>();
        while let [key, value] = pair.read()
            && !key.is_null()
        {
            match key.addr() as libc::c_ulong {
                libc::AT_EXECFN => PROGRAM_PATH.store(value, Relaxed),
                libc::AT_RANDOM => (*THREAD.0.get()).canary = value.cast::<usize>().read_unaligned(),
                _ => {}
            }
            pair = pair.add(1);
        }
        super::exit(main(count, arguments, environment) as u8)
    }
}
