//! The subshells that are running in their parent's process.

use super::context::Subshell;
use crate::memory::vector::{Bytes, Vector};
use crate::sys::Fd;
use crate::sys::descriptor::Move;
use crate::sys::process::Pid;

pub struct Deferred {
    pub kind: Subshell,
    /// A substitution gets its pipe only when it gets a process.
    pub wiring: Wiring,
    pub output: Bytes,
    pub progress: Progress,
}

impl Deferred {
    /// If not, it writes where its parent does.
    #[inline(always)]
    pub fn has_own_output(&self) -> bool {
        self.kind == Subshell::CommandSubstitution || self.wiring.output.is_some()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    InProcess,
    Detached(Pid),
    /// No process could be made, which is the parent's error too.
    Failed,
    /// What it has done is dropped, and it is to begin again with a process.
    Withdrawn,
}

/// How a deferred subshell stands to signals that would end it and that its parent lives through.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Timing {
    /// There are none, or it is getting its process.
    #[default]
    Unimportant,
    /// It has neither seen nor changed anything outside the shell, so it might have begun only now.
    Open,
    /// It has looked at a file, and so could know that it began before a signal.
    Witnessed,
}

/// What the deferred subshells that are running may still use.
#[derive(Default)]
pub struct Allowance {
    pub rounds: u32,
    pub most_mapped: usize,
    pub timing: Timing,
    /// What the resource limits leave, once that has been asked.
    pub room: Option<u64>,
}

/// The pipe ends of a new process.
#[derive(Clone, Copy)]
pub struct Wiring {
    pub input: Option<Fd>,
    pub output: Option<Fd>,
    /// The end that belongs to another process.
    pub other: Option<Fd>,
}

impl Wiring {
    pub const NONE: Self = Self { input: None, output: None, other: None };

    /// The changes that the new process makes to its descriptors.
    pub fn moves(&self) -> Vector<(Move<'static>, Fd)> {
        let mut moves = Vector::new();
        add_moves(&mut moves, self.other, None);
        add_moves(&mut moves, self.input, Some(Fd::STDIN));
        add_moves(&mut moves, self.output, Some(Fd::STDOUT));
        moves
    }
}

fn add_moves(moves: &mut Vector<(Move, Fd)>, end: Option<Fd>, target: Option<Fd>) {
    let Some(end) = end else { return };
    if let Some(target) = target {
        moves.push((Move::CopyOf(end), target));
    }
    moves.push((Move::Close, end));
}
