//! The engine's state. Its optional parts are parameters, because the public [`Engine`](super::Engine) has them all
//! whatever the applets of the same build have.

use super::dialect::Quirk;
use super::{Dialect, Host, Outcome};
use crate::profile;

/// Which command is asking. In `[[`, `==` takes a pattern and `-eq` takes arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Test,
    DoubleBracket,
}

/// The engine of this build's applets.
pub type BuiltEngine<'h> = Evaluator<'h, { profile::DIALECTS }, { profile::EXPLAIN }>;

pub struct Evaluator<'h, const DIALECTS: bool, const EXPLAINS: bool> {
    pub(super) host: &'h mut dyn Host,
    pub syntax: Syntax,
    dialect: Dialect,
    /// Without `EXPLAINS`, this makes each primary an error.
    pub(super) asked_to_explain: bool,
    /// The number in the last verdict's reason.
    pub(super) figure: u64,
}

impl<'h, const DIALECTS: bool, const EXPLAINS: bool> Evaluator<'h, DIALECTS, EXPLAINS> {
    #[inline]
    pub fn new(host: &'h mut dyn Host, dialect: Dialect) -> Self {
        Self { host, syntax: Syntax::Test, dialect, asked_to_explain: false, figure: 0 }
    }

    #[inline]
    pub fn explaining(self, asked_to_explain: bool) -> Self {
        Self { asked_to_explain, ..self }
    }

    #[inline]
    pub fn test(&mut self, arguments: &[&[u8]]) -> Outcome {
        self.syntax = Syntax::Test;
        self.by_count(arguments)
    }

    #[inline]
    pub fn double_bracket(&mut self, arguments: &[&[u8]]) -> Outcome {
        self.syntax = Syntax::DoubleBracket;
        self.by_count(arguments)
    }

    #[inline]
    pub(super) fn has(&self, quirk: Quirk) -> bool {
        DIALECTS && self.dialect.lists(quirk)
    }

    #[inline]
    pub(super) fn explains(&self) -> bool {
        EXPLAINS && self.asked_to_explain
    }
}
