//! The running functions and sourced files.
//!
//! No frame can be changed, and only the value that a call began with can end it. So a subshell leaves no trace here.

use super::commands::Definition;
use super::identity::Identity;
use super::options::Options;
use crate::memory::vector::{Bytes, Vector};
use crate::syntax::tree::Line;
use crate::sys::OwnProcess;
use crate::text::names::{Pin, pin_of};
use crate::text::number::push_decimal;
use alloc::rc::Rc;
use core::mem::replace;

pub struct Calls {
    /// How many functions are running.
    depth: u32,
    /// The innermost of them.
    function: Option<Rc<Definition>>,
    /// The file that the running command came from.
    origin: Pin,
    /// Outermost first. Only the `bash` profile keeps them.
    frames: Vector<Frame>,
}

/// What a call has replaced.
#[must_use]
pub struct Caller {
    depth: u32,
    function: Option<Rc<Definition>>,
    origin: Pin,
}

/// The proof that a frame has been pushed.
#[must_use]
pub struct Pushed(());

struct Frame {
    /// `None` for a sourced file.
    function: Option<Rc<Definition>>,
    /// Where it was called.
    origin: Pin,
    line: Line,
    /// For `BASH_ARGV`, which has those of a function only under `extdebug`.
    arguments: Option<Vector<Bytes>>,
}

/// What the call stack tells of each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Line,
    Name,
    Source,
}

impl Calls {
    #[inline(always)]
    pub fn new(origin: &[u8]) -> Self {
        Self { depth: 0, function: None, origin: pin_of(origin), frames: Vector::new() }
    }

    /// 0 outside any function.
    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.depth
    }

    #[inline(always)]
    pub fn function(&self) -> Option<&Definition> {
        self.function.as_deref()
    }

    #[inline(always)]
    pub fn origin(&self) -> &Pin {
        &self.origin
    }

    pub fn name_script(&mut self, _: OwnProcess, path: &[u8]) {
        self.origin = pin_of(path);
    }

    #[inline(always)]
    pub fn enter_function(&mut self, definition: &Rc<Definition>) -> Caller {
        self.depth += 1;
        Caller {
            depth: self.depth - 1,
            function: self.function.replace(definition.clone()),
            origin: replace(&mut self.origin, definition.origin().clone()),
        }
    }

    #[inline(always)]
    pub fn enter_file(&mut self, path: &[u8]) -> Caller {
        let origin = replace(&mut self.origin, pin_of(path));
        Caller { depth: self.depth, function: self.function.clone(), origin }
    }

    pub fn leave(&mut self, caller: Caller) {
        Caller { depth: self.depth, function: self.function, origin: self.origin } = caller;
    }

    /// Adds the frame of what has just been entered from `line`.
    pub fn push(&mut self, caller: &Caller, line: Line, arguments: Option<Vector<Bytes>>) -> Pushed {
        let function = if self.depth > caller.depth { self.function.clone() } else { None };
        self.frames.push(Frame { function, origin: caller.origin.clone(), line, arguments });
        Pushed(())
    }

    pub fn pop(&mut self, _: Pushed) {
        self.frames.pop();
    }

    pub fn has_frames(&self) -> bool {
        !self.frames.is_empty()
    }

    /// Innermost first.
    pub fn argument_lists(&self) -> impl Iterator<Item = &Vector<Bytes>> {
        self.frames.iter().rev().filter_map(|frame| frame.arguments.as_ref())
    }

    /// Level 0 is the innermost frame.
    pub fn fact(&self, level: usize, fact: Fact, identity: &Identity, options: &Options) -> Option<Bytes> {
        let outer = self.frames.len().checked_sub(level).filter(|&count| count > 0 || identity.has_main)?;
        let frame = self.frames.get(outer.wrapping_sub(1));
        let mut text = Bytes::new();
        match (fact, frame) {
            (Fact::Line, _) => push_decimal(&mut text, frame.map_or(0, |frame| frame.line.0.into())),
            (Fact::Name, None) => text.append(b"main"),
            (Fact::Name, Some(frame)) => {
                text.append(frame.function.as_ref().map_or(b"source", |function| function.name()))
            }
            (Fact::Source, _) => {
                let origin = self.frames.get(outer).map_or(&self.origin, |inner| &inner.origin);
                let has_no_file = !identity.has_main && origin[..] == *identity.name;
                text.append(match options.has_command {
                    _ if !has_no_file => origin,
                    true => b"environment",
                    false => b"main",
                })
            }
        }
        Some(text)
    }
}
