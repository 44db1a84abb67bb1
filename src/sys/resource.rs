//! Limits, clocks, and facts about the machine and its users.

use super::{OwnProcess, Result, c_bytes, system};
use crate::memory::vector::{Bytes, Vector};
use core::mem::MaybeUninit;
use core::ptr::{null, null_mut};

/// One of the `RLIMIT_` numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Resource(pub u8);

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Limit {
    pub soft: u64,
    pub hard: u64,
}

impl Limit {
    pub const NONE: u64 = u64::MAX;
}

impl Resource {
    const ADDRESS_SPACE: Self = Self(libc::RLIMIT_AS as u8);
    const DATA: Self = Self(libc::RLIMIT_DATA as u8);
    const DESCRIPTORS: Self = Self(libc::RLIMIT_NOFILE as u8);
    const PROCESSOR_TIME: Self = Self(libc::RLIMIT_CPU as u8);
    pub(super) const FILE_SIZE: Self = Self(libc::RLIMIT_FSIZE as u8);
    const STACK: Self = Self(libc::RLIMIT_STACK as u8);

    /// # Safety
    /// Each pointer must be null or aligned, with `new` fit to read and `old` fit to overwrite.
    unsafe fn exchange(self, new: *const Limit, old: *mut Limit) -> Result<()> {
        // SAFETY: by the caller's promise. A `Limit` is laid out as `rlimit64`.
        unsafe { system!(SYS_prlimit64, 0, self.0, new, old) }.map(drop)
    }

    pub fn limit(self) -> Result<Limit> {
        let mut limit = Limit::default();
        // SAFETY: `limit` is live.
        unsafe { self.exchange(null(), &mut limit) }.map(|()| limit)
    }

    pub(super) fn soft_limit(self) -> u64 {
        self.limit().map_or(Limit::NONE, |limit| limit.soft)
    }

    pub fn set_limit(self, _: OwnProcess, limit: Limit) -> Result<()> {
        // SAFETY: `limit` is live.
        unsafe { self.exchange(&limit, null_mut()) }?;
        guard_stack();
        Ok(())
    }
}

/// The memory that a subshell would share with its parent's process, or 0 if time or descriptors are short.
pub fn shared_room() -> u64 {
    const AMPLE_DESCRIPTORS: u64 = 128;
    let memory = Resource::ADDRESS_SPACE.soft_limit().min(Resource::DATA.soft_limit());
    let is_ample = Resource::PROCESSOR_TIME.soft_limit() == Limit::NONE
        && Resource::DESCRIPTORS.soft_limit() >= AMPLE_DESCRIPTORS;
    if is_ample { memory } else { 0 }
}

/// Sets the stack guard from the stack's real size.
pub fn guard_stack() {
    /// Left for the deepest calls that do not consult the guard.
    const RESERVE: usize = 52 << 10;
    /// An unlimited stack must not be left to eat all memory.
    const LARGEST: u64 = 8 << 20;

    let address_space = Resource::ADDRESS_SPACE.soft_limit();
    let size = Resource::STACK.soft_limit().min(LARGEST).min(address_space / 8) as usize;
    // The program's path is the first thing that the kernel puts on the stack.
    let bottom = (super::start::program_path().as_ptr() as usize).saturating_sub(size);
    let reserve = RESERVE.min(size / 2);
    crate::memory::stack::set_floor(bottom + reserve);
    // A stack that cannot grow is a SIGSEGV, so it takes its address space before the heap can.
    if address_space != Limit::NONE && !crate::memory::stack::is_exhausted() {
        // SAFETY: the address is well below the floor, and this frame is above it.
        unsafe { grow_stack_to(bottom + reserve / 4) };
    }
}

/// Has the kernel write at `address`, which maps the stack down to there. If it cannot, the call just
/// fails, where a write by the program would be a SIGSEGV. Any call that writes a few bytes would do.
///
/// # Safety
/// `address` must be in the stack's range, below every live frame.
unsafe fn grow_stack_to(address: usize) {
    let unused = core::ptr::without_provenance_mut(address & !(size_of::<u64>() - 1));
    // SAFETY: the pointer is aligned, and by the caller's promise nothing lives there.
    _ = unsafe { Resource::STACK.exchange(null(), unused) };
}

pub fn exchange_umask(_: OwnProcess, mask: u32) -> u32 {
    // SAFETY: `umask` takes any integer.
    unsafe { libc::umask(mask) }
}

#[derive(Clone, Copy)]
#[repr(i32)]
pub enum Clock {
    Wall = libc::CLOCK_REALTIME,
    Steady = libc::CLOCK_MONOTONIC,
}

impl Clock {
    /// The time to give `poll`, for a `deadline` in microseconds. It is 0 once that has passed.
    pub fn milliseconds_until(self, deadline: i64) -> i32 {
        let left = (deadline - self.microseconds()).max(0) as u64;
        left.div_ceil(1000).min(i32::MAX as u64) as i32
    }

    // The fields are narrower on some processors.
    #[allow(clippy::unnecessary_cast)]
    pub fn microseconds(self) -> i64 {
        #[cfg(target_pointer_width = "32")]
        if !super::HAS_WIDE_TIME
            && let Some([seconds, nanoseconds]) = self.wide_time()
        {
            return seconds * 1_000_000 + nanoseconds / 1000;
        }
        // SAFETY: zero is a valid `timespec`, and it is live during the call.
        let time = unsafe {
            let mut time: libc::timespec = core::mem::zeroed();
            // musl's wrapper brings in its search of the vDSO. On 32 bits it picks the call that suits `timespec`.
            #[cfg(target_pointer_width = "64")]
            let _ = system!(SYS_clock_gettime, self, &raw mut time);
            #[cfg(target_pointer_width = "32")]
            libc::clock_gettime(self as libc::clockid_t, &mut time);
            time
        };
        time.tv_sec as i64 * 1_000_000 + time.tv_nsec as i64 / 1000
    }

    /// Seconds and nanoseconds, from Linux 5.1 on. An older kernel's own clock ends in 2038.
    #[cfg(target_pointer_width = "32")]
    fn wide_time(self) -> Option<[i64; 2]> {
        /// The libc crate lacks the number.
        const CLOCK_GETTIME64: libc::c_long = if cfg!(target_arch = "mips") { 4403 } else { 403 };
        let mut time = [0; 2];
        // SAFETY: `time` is live, and laid out as the kernel's structure.
        unsafe { super::call(CLOCK_GETTIME64, self as usize, time.as_mut_ptr() as usize, 0, 0) }.ok()?;
        Some(time)
    }
}

/// Processor time in hundredths of a second.
#[derive(Clone, Copy)]
pub struct Spent {
    pub user: u64,
    pub system: u64,
}

pub struct ProcessorTimes {
    pub own: Spent,
    pub children: Spent,
}

pub fn processor_times(_: OwnProcess) -> ProcessorTimes {
    let mut times = libc::tms { tms_utime: 0, tms_stime: 0, tms_cutime: 0, tms_cstime: 0 };
    // SAFETY: `times` is live.
    unsafe { libc::times(&mut times) };
    // On 32 bits the sign would turn after 248 days.
    let ticks = |count: libc::clock_t| count as usize as u64;
    ProcessorTimes {
        own: Spent { user: ticks(times.tms_utime), system: ticks(times.tms_stime) },
        children: Spent { user: ticks(times.tms_cutime), system: ticks(times.tms_cstime) },
    }
}

pub fn host_name() -> Bytes {
    let mut system = MaybeUninit::<libc::utsname>::zeroed();
    let mut name = Vector::new();
    // SAFETY: the names are C strings before the call and after it.
    unsafe {
        libc::uname(system.as_mut_ptr());
        name.append(c_bytes(system.assume_init_ref().nodename.as_ptr()));
    }
    name
}

/// A column of the user database.
#[derive(Clone, Copy)]
pub enum Column {
    Name = 0,
    Id = 2,
    Home = 5,
    Program = 6,
}

/// The `wanted` column of the line in `/etc/passwd` whose `key` column is `value`.
///
/// The C library's `getpwnam` would link its stdio, its allocator and a network client.
pub fn look_up_user(process: OwnProcess, key: Column, value: &[u8], wanted: Column) -> Option<Bytes> {
    use crate::text::pieces;
    let file = process.open(b"/etc/passwd", super::descriptor::Open::Read).ok()?;
    let mut text = Vector::new();
    _ = process.read_to_end(file, &mut text);
    process.close(file);
    let line = pieces(&text, b'\n').find(|line| pieces(line, b':').nth(key as usize) == Some(value))?;
    pieces(line, b':').nth(wanted as usize).map(Bytes::of)
}
