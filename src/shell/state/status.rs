//! Exit statuses.

use crate::memory::vector::Bytes;

/// An exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Self = Self(0);
    pub const FAILURE: Self = Self(1);
    pub const ERROR: Self = Self(2);
    pub const CANNOT_EXECUTE: Self = Self(126);
    pub const NOT_FOUND: Self = Self(127);

    #[inline(always)]
    pub fn of(success: bool) -> Self {
        if success { Self::SUCCESS } else { Self::FAILURE }
    }

    #[inline(always)]
    pub fn is_success(self) -> bool {
        self == Self::SUCCESS
    }
}

/// The statuses of the last pipeline's commands.
#[derive(Clone, Default)]
pub struct PipeStatuses {
    earlier: Bytes,
    last: Status,
}

impl PipeStatuses {
    #[inline(always)]
    pub fn start(&mut self, first: Status) {
        self.earlier.clear();
        self.last = first;
    }

    pub fn add(&mut self, next: Status) {
        self.earlier.push(core::mem::replace(&mut self.last, next).0);
    }

    pub fn get(&self, index: usize) -> Option<Status> {
        self.earlier
            .get(index)
            .map(|&status| Status(status))
            .or((index == self.earlier.len()).then_some(self.last))
    }
}
