//! The multicall binary: picks an applet by the name it was started under.
//!
//! There is no Rust `main`, because Rust's start-up ignores SIGPIPE and reopens closed standard
//! descriptors, and a shell must pass both on as it found them.
//!
//! `std` is linked only for regex-lite and nix, and where a recipe insists on unwinding. Most of it would be the code
//! for backtraces, which `stand_ins` keeps out of a release build.
#![no_main]
#![cfg_attr(all(panic = "abort", not(feature = "regex")), no_std)]

#[cfg(feature = "check")]
mod check;
mod front;
mod install;
#[cfg(all(panic = "abort", not(feature = "regex")))]
mod runtime;
#[cfg(feature = "tiny")]
mod sh;
mod stand_ins;
mod test;

use brackish::internal::Vector;
use brackish::internal::{Heap, Strings, program_path, split_after_last};
use core::ffi::{c_char, c_int};

// SAFETY: the program starts no thread and has no type aligned to more than 16 bytes.
// `.ci/test-memory` leaves the system's allocator in place, whose blocks a checker can see.
#[cfg_attr(not(brackish_system_allocator), global_allocator)]
#[cfg_attr(brackish_system_allocator, allow(dead_code))]
static HEAP: Heap = unsafe { Heap::new() };

/// An applet takes its arguments, name included, and the environment, and returns the exit status.
type Applet = fn(&[&'static [u8]], Strings) -> u8;

const APPLETS: &[(&[u8], Applet)] = &[
    (b"test", test::test),
    (b"[", test::bracket),
    #[cfg(feature = "tiny")]
    (b"[[", test::double_bracket),
    #[cfg(feature = "tiny")]
    (b"sh", sh::sh),
    #[cfg(feature = "tiny")]
    (b"ash", sh::sh),
    #[cfg(feature = "tiny")]
    (b"dash", sh::dash),
    #[cfg(feature = "bash-script")]
    (b"bash", sh::bash),
];

/// What `--install` links when it is given no names. An image may well have the real `dash` or `bash`.
const LINKED_UNASKED: &[&[u8]] =
    if cfg!(feature = "tiny") { &[b"test", b"[", b"[[", b"sh", b"ash"] } else { &[b"test", b"["] };

/// The last part of a path, without the `-` that marks a login shell.
fn applet_name(path: &[u8]) -> &[u8] {
    let base = split_after_last(path, b'/').1;
    base.strip_prefix(b"-").unwrap_or(base)
}

fn applet_named(name: &[u8]) -> Option<Applet> {
    APPLETS.iter().find(|applet| applet.0 == name).map(|applet| applet.1)
}

fn find(path: &[u8]) -> Option<Applet> {
    let name = applet_name(path);
    #[cfg(feature = "tiny")]
    if name == b"rbash" {
        return Some(sh::refuse_restricted);
    }
    if name.starts_with(b"brackish") { Some(front::main) } else { applet_named(name) }
}

fn dispatch(arguments: &[&'static [u8]], environment: Strings) -> u8 {
    // Before Linux 5.18, a program could be started with no name at all.
    let Some(&given) = arguments.first() else { return front::unknown_applet(b"") };
    // `exec -a title bash` leaves only the file's name to go by.
    match find(given).or_else(|| find(program_path())) {
        Some(applet) => applet(arguments, environment),
        None => front::unknown_applet(applet_name(given)),
    }
}

/// # Safety
/// Only the C library's start-up code may call this.
#[unsafe(no_mangle)]
unsafe extern "C" fn main(_: c_int, argv: *const *const c_char, envp: *const *const c_char) -> c_int {
    // SAFETY: these are the process's own lists.
    let (argv, environment) = unsafe { (Strings::new(argv), Strings::new(envp)) };
    let mut arguments = Vector::new();
    for argument in argv {
        arguments.push(argument);
    }
    brackish::internal::exit(dispatch(&arguments, environment))
}
