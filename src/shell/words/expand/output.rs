//! Where expanded text goes: field splitting, and the marking of quoted characters for patterns.

use super::Fields;
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Separator, WILDCARDS};
use crate::shell::{Flow, Shell};
use crate::text::{ByteSet, QUOTE, remove_nul};

/// What a word is expanded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Text,
    /// The value of an assignment, where a tilde may also follow a colon.
    Assignment,
    /// `name=value` as an operand of `export` and its kin.
    Declaration,
    Pattern,
    /// A pattern in which the results of expansions are literal.
    SourcePattern,
    /// A pattern in which every quoted character is marked, as bash's trace shows it.
    TracedPattern(Bash),
    Fields,
}

impl Mode {
    #[inline(always)]
    pub fn marks_quoting(self) -> bool {
        matches!(self, Self::Pattern | Self::SourcePattern | Self::TracedPattern(_) | Self::Fields)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Unquoted in the script: it may be a pattern, but is not split.
    Source,
    /// From an unquoted expansion: it is split, and may be a pattern.
    Data,
    Quoted,
}

/// The bytes that mean nothing in a pattern or a regular expression.
const NEVER_MARKED: ByteSet = ByteSet::of(b"!\"#$%&'()*+,-.:;<=>?@[\\]^`{|}~").complement();

const NOT_ASCII: ByteSet = ByteSet::of(b"").with_range(0, 0x7f).complement();

pub struct Output<'a, 'f> {
    /// The field or string in the making.
    pub text: Bytes,
    pub mode: Mode,
    /// What the result of an unquoted expansion counts as.
    pub unquoted_origin: Origin,
    /// There is a field, even if it is empty.
    is_open: bool,
    /// White space ended the last field, so one other separator may follow without making an empty one.
    after_blank: bool,
    has_wildcard: bool,
    pub arena: &'a Arena,
    fields: Option<&'f mut Fields<'a>>,
    /// The places of the fields that are patterns. They still have their quoting marks.
    patterns: Vector<u32>,
}

impl<'a, 'f> Output<'a, 'f> {
    #[inline(always)]
    pub fn new(shell: &mut Shell, mode: Mode, arena: &'a Arena, fields: Option<&'f mut Fields<'a>>) -> Self {
        let is_literal =
            mode == Mode::SourcePattern || mode == Mode::Fields && shell.is_on(Opt::SIMPLE_WORD_EVAL);
        Self {
            text: core::mem::take(&mut *shell.scratch),
            mode,
            unquoted_origin: if is_literal { Origin::Quoted } else { Origin::Data },
            is_open: false,
            after_blank: false,
            has_wildcard: false,
            arena,
            fields,
            patterns: Vector::new(),
        }
    }

    pub fn push(&mut self, shell: &Shell, text: &[u8], origin: Origin) {
        if self.mode.marks_quoting() {
            self.push_with_care(shell, text, origin)
        } else {
            self.text.append(text)
        }
    }

    fn push_with_care(&mut self, shell: &Shell, mut text: &[u8], origin: Origin) {
        let ordinary = match (origin, self.mode) {
            (Origin::Quoted, Mode::TracedPattern(_)) => &NOT_ASCII,
            (Origin::Quoted, _) => &NEVER_MARKED,
            _ => shell.variables.separators().inert(),
        };
        self.is_open |= origin == Origin::Quoted;
        loop {
            let (run, rest) = text.split_at(ordinary.span(text));
            self.is_open |= !run.is_empty();
            self.text.append(run);
            let Some(&byte) = rest.first() else { return };
            let splits = origin == Origin::Data && self.mode == Mode::Fields;
            let (length, mut separator) = if splits { shell.variables.classify(rest) } else { (1, None) };
            if separator.is_some()
                && shell.follows(Rule::AnySpaceSplitsAsBlank)
                && crate::text::is_space(byte)
            {
                separator = Some(Separator::Blank);
            }
            let character;
            (character, text) = rest.split_at(length);
            match separator {
                None => {
                    if origin != Origin::Quoted {
                        self.has_wildcard |= WILDCARDS.contains(byte);
                    } else if !(byte == b']' && shell.follows(Rule::QuotedBracketCloses)) {
                        self.text.push(QUOTE);
                    }
                    self.is_open = true;
                    self.text.append(character);
                }
                Some(Separator::Blank) if !self.is_open => {}
                Some(separator) => {
                    self.is_open |= !self.after_blank;
                    self.end_field(shell);
                    self.after_blank = separator == Separator::Blank;
                }
            }
        }
    }

    /// Adds `text` as a field of its own, where fields are being made.
    pub fn push_field(&mut self, text: &[u8]) {
        if let Some(fields) = &mut self.fields {
            fields.push(self.arena.bytes(text));
        }
    }

    #[inline(always)]
    pub fn has_field(&self) -> bool {
        self.is_open
    }

    #[inline(always)]
    pub fn drop_empty_field(&mut self) {
        self.is_open = !self.text.is_empty();
    }

    /// Ends the present field, if there is one.
    pub fn end_field(&mut self, shell: &Shell) {
        self.after_blank = false;
        if !core::mem::take(&mut self.is_open) {
            return;
        }
        let is_pattern = core::mem::take(&mut self.has_wildcard)
            && !shell.is_on(Opt::NOGLOB)
            && shell.pattern_rules().has_wildcards(&self.text);
        match &self.fields {
            Some(fields) if is_pattern => self.patterns.push(fields.len() as u32),
            _ => remove_nul(&mut self.text, 0),
        }
        if let Some(fields) = &mut self.fields {
            fields.push(self.arena.bytes(&self.text));
        }
        self.text.clear();
    }

    /// Pathnames are expanded last.
    pub fn finish_word(mut self, shell: &mut Shell) -> Flow {
        self.end_field(shell);
        self.text.recycle(0);
        *shell.scratch = self.text;
        match self.fields {
            Some(fields) if !self.patterns.is_empty() => {
                shell.expand_pathnames(fields, &self.patterns, self.arena)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub fn into_text(mut self, shell: &mut Shell) -> &'a [u8] {
        let text = self.arena.bytes(&self.text);
        self.text.recycle(0);
        *shell.scratch = self.text;
        text
    }
}
