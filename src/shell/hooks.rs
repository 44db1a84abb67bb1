//! The traps that commands raise rather than signals, and that calls and subshells may not inherit.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    Debug,
    Error,
    Return,
}

impl Hook {
    pub const ALL: [Self; 3] = [Self::Debug, Self::Error, Self::Return];

    pub fn name(self) -> &'static [u8] {
        match self {
            Self::Debug => b"DEBUG",
            Self::Error => b"ERR",
            Self::Return => b"RETURN",
        }
    }
}

/// A set of hooks.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Hooks(u8);

impl Hooks {
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub fn has(self, hook: Hook) -> bool {
        self.0 & 1 << hook as u8 != 0
    }

    pub fn set(&mut self, hook: Hook, is_member: bool) {
        self.0 = self.0 & !(1 << hook as u8) | u8::from(is_member) << hook as u8;
    }
}
