//! The two kinds of state that a subshell without a process neither saves nor rolls back.

use crate::sys::OwnProcess;
use core::ops::{Deref, DerefMut};

/// State that outlasts a subshell's end. Anyone may read it, and only a process of its own may change it.
pub struct Lasting<T>(T);

impl<T> Lasting<T> {
    #[inline(always)]
    pub(super) fn new(value: T) -> Self {
        Self(value)
    }

    #[inline(always)]
    pub fn change(&mut self, _: OwnProcess) -> &mut T {
        &mut self.0
    }
}

impl<T> Deref for Lasting<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// A cache or a buffer. Anyone may change it, since no script can tell what it holds.
pub struct Unseen<T>(pub(super) T);

impl<T> Deref for Unseen<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Unseen<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
