//! Reading a script as the shell would, one complete command at a time.

use super::findings::{Findings, Profile};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::{Applet, Personality};
use crate::syntax::tree::{Command, Kind, Line, Tree, When};
use crate::syntax::{Host, Input, Parser, Settings};
use crate::text::names::{Names, Symbol};
use crate::text::{is_space, position, split_after_last, split_once};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const FIRST: Line = Line(1);

/// The name that the shell runs under.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Sh,
    Bash,
}

pub enum Interpreter {
    Shell(Language),
    Other,
    /// There is no `#!` line.
    Unnamed,
}

/// The words of the `#!` line, from the program that runs in the end.
fn interpreter_words(text: &[u8]) -> Option<Vec<&[u8]>> {
    let line = split_once(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).strip_prefix(b"#!")?, b'\n').0;
    let mut words: Vec<_> = line.split(|&byte| is_space(byte)).filter(|word| !word.is_empty()).collect();
    let is_passed = |word: &[u8]| {
        matches!(split_after_last(word, b'/').1, b"env" | b"busybox" | b"brackish" | [b'-', ..])
            || word.contains(&b'=')
    };
    words.drain(..words.iter().take_while(|word| is_passed(word)).count());
    Some(words)
}

impl Interpreter {
    pub fn of(text: &[u8]) -> Self {
        let Some(words) = interpreter_words(text) else { return Self::Unnamed };
        match words.first().map(|path| split_after_last(path, b'/').1) {
            Some(b"sh" | b"ash") => Self::Shell(Language::Sh),
            Some(b"bash") => Self::Shell(Language::Bash),
            _ => Self::Other,
        }
    }
}

/// The state of one script's examination.
pub struct Script {
    pub language: Language,
    pub names: Names,
    pub findings: Findings,
    /// That of the command being examined.
    pub line: Line,
    pub settings: Settings,
    pub functions: BTreeSet<Vec<u8>>,
    pub has_errexit: bool,
}

pub fn examine(text: &[u8], language: Language) -> Findings {
    let mut script = Script {
        language,
        names: Names::new(),
        findings: Findings::default(),
        line: FIRST,
        settings: Settings {
            personality: Personality {
                applet: Bash::BUILT.filter(|_| language == Language::Bash).map_or(Applet::Sh, Applet::Bash),
                ..Personality::default()
            },
            ..Settings::default()
        },
        functions: BTreeSet::new(),
        has_errexit: false,
    };
    let words = interpreter_words(text).unwrap_or_default();
    if language == Language::Bash {
        script.findings.need(FIRST, Profile::Bash, b"a script for bash");
    }
    script.options(&words.iter().skip(1).map(|&word| Some(word.into())).collect::<Vec<_>>());
    if let Some(text) = script.plain_text(text) {
        script.text(text, FIRST);
    }
    script.findings.forget_commands(&script.functions);
    script.findings
}

/// A file with no `#!` line is for `sh`, unless it takes bash to run it.
pub fn examine_unnamed(text: &[u8]) -> Findings {
    let findings = examine(text, Language::Sh);
    if findings.profile() < Profile::Bash {
        return findings;
    }
    let for_bash = examine(text, Language::Bash);
    // The reading for `sh` can say which line needs bash.
    if findings.profile().max(for_bash.profile()) == Profile::Bash { findings } else { for_bash }
}

impl Script {
    pub fn is_for_bash(&self) -> bool {
        self.language == Language::Bash
    }

    /// The text as the shell's reader gives it to the parser, unless that refuses it.
    fn plain_text(&mut self, text: &[u8]) -> Option<Bytes> {
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let (first_line, rest) = split_once(text, b'\n');
        if text.starts_with(b"\x7fELF") || position(first_line, 0).is_some() {
            self.findings.fail(FIRST, b"the file is binary or UTF-16");
            return None;
        }
        if rest.is_none() && matches!(split_once(text, b'\r'), (_, Some([_, ..]))) {
            self.findings.fail(FIRST, b"lines end in CR alone");
            return None;
        }
        let is_crlf = rest.is_some() && first_line.ends_with(b"\r");
        if is_crlf && text.starts_with(b"#!") {
            self.findings.warn(FIRST, b"the #! line ends in CR, so the kernel cannot start the script");
        }
        let mut plain = Bytes::new();
        for (index, &byte) in text.iter().enumerate() {
            if byte != 0 && !(is_crlf && text[index..].starts_with(b"\r\n")) {
                plain.push(byte);
            }
        }
        Some(plain)
    }

    /// Examines a script, or the action of a trap, up to its end or its first syntax error.
    pub fn text(&mut self, text: Bytes, line: Line) {
        let mut input = Input::of_text(text, line);
        while !input.is_at_end() {
            let (tree, settings, mut command) = (Tree::new(), self.settings, None);
            let parser = Parser::new(&tree, self, &mut input, settings);
            if let Err(message) =
                parser.run(&mut |parser| parser.complete_command().map(|parsed| command = parsed))
            {
                return self.findings.fail(input.line, &message);
            }
            if let Some(command) = command {
                self.command(command);
                if self.is_final(command) {
                    return;
                }
            }
        }
    }

    /// What follows `exit` or `exec program` is never read. It is often an archive, or another language.
    fn is_final(&self, command: &Command) -> bool {
        match command.kind {
            Kind::Simple(simple) => match simple.name.map(|name| self.names.text(name)) {
                Some(b"exit") => true,
                Some(b"exec") => simple.words.only().is_none(),
                _ => false,
            },
            Kind::List(steps) => {
                steps.into_iter().any(|step| step.when == When::Always && self.is_final(step.command))
            }
            _ => false,
        }
    }
}

impl Host for Script {
    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn alias(&self, _: &[u8]) -> Option<(Symbol, &[u8])> {
        None
    }

    fn read_more(&mut self, _: &mut Bytes) -> bool {
        false
    }

    fn warn(&mut self, line: Line, message: &[u8]) {
        self.findings.warn(line, message);
    }
}
