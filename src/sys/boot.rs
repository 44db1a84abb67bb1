//! A stand-in for musl's start-up, in the plain x86_64 build on the pinned musl.
//!
//! musl prepares for threads, constructors and any amount of thread-local data. This program has one thread
//! and no constructor. The build fails unless that is enough: `size-budget/link/layout.ld` checks the thread-local
//! data, and `size-budget/link/boot-allows` lists the parts of musl that may be linked.

use super::start::Auxiliary;
use super::system;
use core::arch::naked_asm;
use core::ffi::{c_char, c_int};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicI32, AtomicPtr, Ordering::Relaxed};

/// As the processor's ABI lays it out around the thread pointer.
#[repr(C, align(64))]
struct Thread {
    local_data: [AtomicI32; 16],
    /// The thread pointer points here, and so does this.
    this: AtomicPtr<()>,
}

static THREAD: Thread =
    Thread { local_data: [const { AtomicI32::new(0) }; 16], this: AtomicPtr::new(null_mut()) };
static ERRNO: AtomicI32 = AtomicI32::new(0);
static PROGRAM_PATH: AtomicPtr<c_char> = AtomicPtr::new(null_mut());
static RANDOM_KEY: AtomicPtr<c_char> = AtomicPtr::new(null_mut());

pub(super) fn address_of(entry: Auxiliary) -> *const c_char {
    match entry {
        Auxiliary::ProgramPath => PROGRAM_PATH.load(Relaxed),
        Auxiliary::RandomKey => RANDOM_KEY.load(Relaxed),
    }
}

/// musl would look for `errno` in its private record of the thread, which does not exist here.
#[unsafe(no_mangle)]
extern "C" fn __errno_location() -> *mut c_int {
    ERRNO.as_ptr()
}

/// The name by which musl itself asks.
#[unsafe(no_mangle)]
extern "C" fn ___errno_location() -> *mut c_int {
    ERRNO.as_ptr()
}

unsafe extern "C" {
    /// musl's: turns the kernel's result into C's, and sets `errno`.
    fn __syscall_ret();
    /// musl's: the system call, and the start of the child on its new stack.
    fn __clone();
}

/// Without `CLONE_VM`, musl's would mend the thread's record in the child, and there is none.
#[unsafe(no_mangle)]
#[unsafe(naked)]
unsafe extern "C" fn clone() {
    naked_asm!("push rax", "call {}", "pop rcx", "movsxd rdi, eax", "jmp {}", sym __clone, sym __syscall_ret)
}

/// Moves the arguments to the kernel's registers. musl's reads them as a C list, in ten times the code.
#[unsafe(no_mangle)]
#[unsafe(naked)]
unsafe extern "C" fn syscall() {
    naked_asm!(
        "mov eax, edi",
        "mov rdi, rsi",
        "mov rsi, rdx",
        "mov rdx, rcx",
        "mov r10, r8",
        "mov r8, r9",
        "mov r9, [rsp + 8]",
        "syscall",
        "xchg rdi, rax",
        "jmp {}",
        sym __syscall_ret,
    )
}

/// In a set-id start, a file that the program opens must not become its standard output or error.
fn open_standard_descriptors() {
    for number in 0..3 {
        // SAFETY: the first call takes any integer, and the second is given a C string.
        unsafe {
            if system!(SYS_fcntl, number, libc::F_GETFD).is_err()
                && system!(SYS_open, c"/dev/null".as_ptr(), libc::O_RDWR).is_err()
            {
                super::exit(127);
            }
        }
    }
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
        let this = THREAD.this.as_ptr();
        THREAD.this.store(this.cast(), Relaxed);
        _ = system!(SYS_arch_prctl, ARCH_SET_FS, this);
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
                libc::AT_RANDOM if cfg!(feature = "bash-script") => RANDOM_KEY.store(value, Relaxed),
                libc::AT_SECURE if !value.is_null() => open_standard_descriptors(),
                _ => {}
            }
            pair = pair.add(1);
        }
        super::exit(main(count, arguments, environment) as u8)
    }
}
