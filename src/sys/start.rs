//! What the kernel hands to a new process.

use super::c_bytes;
use crate::text::split_once;
use core::ffi::c_char;

/// The arguments or the environment: C strings up to a null pointer.
#[derive(Clone, Copy)]
pub struct Strings(*const *const c_char);

impl Strings {
    /// # Safety
    /// `list` must be `main`'s argument or environment list, which is never changed.
    pub unsafe fn new(list: *const *const c_char) -> Self {
        Self(list)
    }

    /// The value in the entry `name=value`.
    pub fn value_of(mut self, name: &[u8]) -> Option<&'static [u8]> {
        self.find_map(|entry| match split_once(entry, b'=') {
            (key, value) if key == name => value,
            _ => None,
        })
    }
}

impl Iterator for Strings {
    type Item = &'static [u8];

    fn next(&mut self) -> Option<&'static [u8]> {
        // SAFETY: the cursor stops at the null pointer, and the strings live as long as the process.
        unsafe {
            let entry = self.0.read().as_ref()?;
            self.0 = self.0.add(1);
            Some(c_bytes(entry))
        }
    }
}

/// An entry of the auxiliary vector whose value is an address.
#[derive(Clone, Copy)]
pub(super) enum Auxiliary {
    ProgramPath,
    RandomKey,
}

#[cfg(brackish_boot)]
use super::boot::address_of;

#[cfg(not(brackish_boot))]
fn address_of(entry: Auxiliary) -> *const c_char {
    let key = match entry {
        Auxiliary::ProgramPath => libc::AT_EXECFN,
        Auxiliary::RandomKey => libc::AT_RANDOM,
    };
    // SAFETY: `getauxval` takes any key.
    unsafe { libc::getauxval(key) as *const c_char }
}

/// The path with which this program was started, whatever `argv[0]` says.
pub fn program_path() -> &'static [u8] {
    // SAFETY: the entry is absent, or a string at the top of the stack that is never changed.
    unsafe { address_of(Auxiliary::ProgramPath).as_ref().map_or(b"", |path| c_bytes(path)) }
}

/// The random bytes that the kernel gives each program.
pub fn random_key() -> [u64; 2] {
    // SAFETY: since Linux 2.6.29 the entry is the address of 16 bytes that last as long as the process.
    unsafe { address_of(Auxiliary::RandomKey).cast::<[u64; 2]>().read_unaligned() }
}
