//! The kernel's `sigaction`, called directly.
//!
//! musl's wrapper refuses signal 34, which every glibc program knows as `RTMIN`.

use super::signal::{KernelSet, Signal};
use super::{Result, system};
use core::ffi::c_int;
use core::mem::MaybeUninit;

/// What the kernel does with a signal. Every value is safe to install.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Handler(usize);

impl Handler {
    pub const DEFAULT: Self = Self(libc::SIG_DFL);
    pub const IGNORE: Self = Self(libc::SIG_IGN);

    /// # Safety
    /// `function` must be sound to run between any two instructions of the program.
    pub unsafe fn calling(function: extern "C" fn(c_int, &libc::siginfo_t)) -> Self {
        Self(function as usize)
    }
}

#[repr(C)]
struct Action {
    #[cfg(any(target_arch = "mips", target_arch = "mips64"))]
    flags: core::ffi::c_uint,
    handler: Handler,
    #[cfg(not(any(target_arch = "mips", target_arch = "mips64")))]
    flags: usize,
    /// Some processors have no such field. It is then 0, like the mask that takes its place.
    restorer: usize,
    mask: KernelSet,
}

/// On these processors alone, the kernel needs to be told how a handler returns: on 32 bits, if it has no vDSO.
#[cfg(any(target_arch = "x86_64", target_arch = "x86"))]
fn way_back() -> (c_int, usize) {
    const SA_RESTORER: c_int = 0x0400_0000;

    #[cfg(target_arch = "x86")]
    #[unsafe(naked)]
    extern "C" fn restore() {
        core::arch::naked_asm!("mov eax, {}", "int 0x80", const libc::SYS_rt_sigreturn)
    }

    #[cfg(target_arch = "x86_64")]
    #[unsafe(naked)]
    extern "C" fn restore() {
        core::arch::naked_asm!("mov eax, {}", "syscall", const libc::SYS_rt_sigreturn)
    }

    (SA_RESTORER, restore as *const () as usize)
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "x86")))]
fn way_back() -> (c_int, usize) {
    (0, 0)
}

/// Returns the signal's handler, and replaces it if another is given.
pub fn exchange(signal: Signal, handler: Option<Handler>) -> Result<Handler> {
    // There the raw call takes the way back from a handler as a further argument.
    if cfg!(target_arch = "sparc64") {
        return exchange_through_library(signal, handler);
    }
    let (flags, restorer) = way_back();
    let action = Action {
        handler: handler.unwrap_or(Handler::DEFAULT),
        flags: (flags | libc::SA_SIGINFO) as _,
        restorer,
        mask: KernelSet::default(),
    };
    let new = if handler.is_some() { &raw const action } else { core::ptr::null() };
    // Not the same memory as `action`: qemu-user writes the old one before it reads the new.
    let mut old = MaybeUninit::<Action>::uninit();
    // SAFETY: both are live, and a call that succeeds writes the old handler. Any `Handler` may be installed.
    unsafe {
        system!(SYS_rt_sigaction, signal.0, new, old.as_mut_ptr(), size_of::<KernelSet>())
            .map(|_| (*old.as_ptr()).handler)
    }
}

fn exchange_through_library(signal: Signal, handler: Option<Handler>) -> Result<Handler> {
    // SAFETY: zero is a valid `sigaction`, and both are live. Any `Handler` may be installed.
    unsafe {
        let [mut action, mut old] = core::mem::zeroed::<[libc::sigaction; 2]>();
        action.sa_sigaction = handler.unwrap_or(Handler::DEFAULT).0;
        action.sa_flags = libc::SA_SIGINFO as _;
        let new = if handler.is_some() { &raw const action } else { core::ptr::null() };
        super::check(libc::sigaction(signal.0.into(), new, &mut old)).map(|_| Handler(old.sa_sigaction))
    }
}
