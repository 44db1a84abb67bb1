//! What bash's variables tell of the user and the machine.

use super::OwnProcess;
use super::descriptor::Open;
use super::resource::Clock;
use crate::memory::vector::Vector;
use core::hash::{Hash, Hasher};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The real group, then the supplementary ones.
pub fn groups() -> Vector<libc::gid_t> {
    let (real, mut groups) = (super::file::real_identity().group, super::file::supplementary_groups());
    if let Some(place) = groups.iter().position(|&group| group == real) {
        groups.remove_range(place, 1);
    }
    groups.insert(0, real);
    groups
}

/// 32 bits that are fit for secrets. It avoids `getrandom`, for which a filter may kill.
pub fn entropy(process: OwnProcess) -> u32 {
    let mut bytes = Vector::new();
    if let Ok(device) = process.open(b"/dev/urandom", Open::Read) {
        _ = process.read(device, &mut bytes, size_of::<u32>());
        process.close(device);
    }
    bytes[..].try_into().map_or_else(|_| derived_entropy(process), u32::from_ne_bytes)
}

/// A hash of what no two calls share, under the random key that the kernel gives each program.
#[expect(deprecated, reason = "its successor takes no key, and needs std")]
fn derived_entropy(process: OwnProcess) -> u32 {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let [first, second] = super::start::random_key();
    let mut hasher = core::hash::SipHasher::new_with_keys(first, second);
    CALLS.store(CALLS.load(Relaxed).wrapping_add(1), Relaxed);
    (CALLS.load(Relaxed), process.pid().0, Clock::Steady.microseconds()).hash(&mut hasher);
    hasher.finish() as u32
}

/// The processor, as `uname -m` gives it.
pub fn machine() -> crate::memory::vector::Bytes {
    // SAFETY: zero is a valid `utsname`, whose names are C strings before the call and after it.
    unsafe {
        let mut system: libc::utsname = core::mem::zeroed();
        libc::uname(&mut system);
        crate::memory::vector::Bytes::of(super::c_bytes(system.machine.as_ptr()))
    }
}
