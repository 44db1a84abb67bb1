//! What bash's variables tell of the user and the machine.

use super::descriptor::Open;
use super::{Plain, Result, system};
use crate::memory::vector::Vector;

/// The real group, then the supplementary ones.
pub fn groups() -> Vector<libc::gid_t> {
    let (real, mut groups) = (super::file::real_identity().group, Vector::new());
    // SAFETY: a count of 0 only asks for the count, and then there is room for that many.
    unsafe {
        groups.fill_to(libc::getgroups(0, core::ptr::null_mut()).max(0) as usize, real);
        libc::getgroups(groups.len() as libc::c_int, groups.as_mut_ptr());
    }
    if let Some(place) = groups.iter().position(|&group| group == real) {
        groups.remove_range(place, 1);
    }
    groups.insert(0, real);
    groups
}

/// 32 bits that are fit for secrets. The device comes first, since a filter may kill for `getrandom`.
pub fn entropy(plain: Plain) -> Result<u32> {
    if let Ok(device) = plain.open(b"/dev/urandom", Open::Read) {
        let mut bytes = Vector::new();
        _ = plain.read(device, &mut bytes, size_of::<u32>());
        plain.close(device);
        if let Ok(bytes) = bytes[..].try_into() {
            return Ok(u32::from_ne_bytes(bytes));
        }
    }
    let mut number = 0u32;
    // SAFETY: the pointer and length describe `number`.
    unsafe { system!(SYS_getrandom, &raw mut number, size_of::<u32>()) }.map(|_| number)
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
