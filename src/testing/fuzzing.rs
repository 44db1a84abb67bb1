//! The bodies of the targets in `tests/fuzz`. Only `--cfg fuzzing` compiles them.
//!
//! The first byte of an input picks settings, and newlines part the rest into operands. Nothing here
//! runs a command or touches a file. Besides crashes, each target looks for answers that contradict
//! each other.

use crate::arith::{self, Error};
use crate::cond::{self, Dialect, Engine, File, FileError, FileKind, Links, Metadata, Outcome};
use crate::history::expansion::{self, Events, Expander, Syntax};
use crate::memory::vector::Bytes;
use crate::pattern::{self, Extent, Rules};
use crate::regex::{Cache, Flavour, Query};
use crate::rules::{Applet, Personality};
use crate::syntax::Function;
use crate::syntax::layout::{Form, push_function};
use crate::syntax::tree::Command;
use crate::syntax::tree::{Kind, Line, Tree};
use crate::syntax::{self, Input, Parser, Settings};
use crate::text::Encoding;
use crate::text::names::{Names, Symbol};
use alloc::string::ToString;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Switches(u8);

impl Switches {
    fn is_on(self, bit: u8) -> bool {
        self.0 >> bit & 1 != 0
    }

    fn encoding(self) -> Encoding {
        if self.is_on(0) { Encoding::Utf8 } else { Encoding::Bytes }
    }
}

/// Splits the settings off an input, and guards the stack from here on.
fn begin(data: &[u8]) -> (Switches, &[u8]) {
    const STACK: usize = 1 << 20;
    let marker = 0u8;
    crate::memory::stack::set_floor(&raw const marker as usize - STACK);
    data.split_first().map_or((Switches(0), data), |(&first, rest)| (Switches(first), rest))
}

/// Takes the next line, which may hold the quote mark NUL.
fn marked_line<'a>(data: &mut &'a [u8]) -> &'a [u8] {
    let end = data.iter().position(|&byte| byte == b'\n').unwrap_or(data.len());
    let line = &data[..end];
    *data = data.get(end + 1..).unwrap_or_default();
    line
}

/// No script and no value holds a NUL.
fn without_nul(data: &[u8]) -> Vec<u8> {
    data.iter().copied().filter(|&byte| byte != 0).collect()
}

struct Script<'a> {
    names: Names,
    aliases: Vec<(Symbol, &'a [u8])>,
    unread: &'a [u8],
    block: usize,
}

impl syntax::Host for Script<'_> {
    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn alias(&self, name: &[u8]) -> Option<(Symbol, &[u8])> {
        let symbol = self.names.find(name)?;
        self.aliases.iter().copied().find(|alias| alias.0 == symbol)
    }

    fn warn(&mut self, _: Line, message: &[u8]) {
        assert!(!message.contains(&b'\n'));
    }

    fn read_more(&mut self, text: &mut Bytes) -> bool {
        let (block, rest) = self.unread.split_at(self.block.min(self.unread.len()));
        text.append(block);
        self.unread = rest;
        !block.is_empty()
    }
}

/// A function that is kept as text gives the tree that it had.
fn check_second_reading(command: &Command, script: &mut Script) {
    let Kind::Function(_, body) = command.kind else { return };
    let function = Function::new(&body);
    if function.parsed().is_none() {
        let mut input = Input::of_text(Bytes::of(function.text()), Line(0));
        _ = Parser::new(&Tree::new(), script, &mut input, Settings::default())
            .run(&mut |parser| parser.reread(&function));
    }
    let (again, names) = (function.parsed().expect("the text no longer parses"), &script.names);
    let [first, second] = [body.command(), again.command()].map(|command| {
        let mut printed = Bytes::new();
        syntax::print::print(command, names, &mut printed);
        if crate::profile::BASH {
            push_function(Some(command), Form::Listed, names, &mut printed);
        }
        (command.line, printed.to_vec())
    });
    assert!(first == second, "a second reading differs");
}

/// The printed trees of `text` when it is read `block` bytes at a time, and whether all of it parsed.
fn print_trees(mut text: &[u8], switches: Switches, block: usize) -> (Vec<u8>, bool) {
    let settings = Settings {
        aliases: switches.is_on(0),
        extended_patterns: switches.is_on(1),
        splices: switches.is_on(2),
        job_texts: switches.is_on(3),
        zsh_patterns: switches.is_on(7),
        lacks_unicode: crate::profile::Bash::BUILT.filter(|_| switches.encoding() == Encoding::Bytes),
        personality: Personality {
            applet: crate::profile::Bash::BUILT
                .filter(|_| switches.is_on(5))
                .map_or(Applet::Sh, Applet::Bash),
            is_posix: false,
            is_ash: switches.is_on(6),
        },
    };
    let (mut names, mut aliases) = (Names::new(), Vec::new());
    if settings.aliases {
        aliases.extend([b"a", b"b", b"c"].map(|name| (names.intern(name), marked_line(&mut text))));
        aliases.push((names.intern(b"d"), b"a\nb "));
    }
    let mut script = Script { names, aliases, unread: text, block };
    let (mut input, mut out) = (Input::of_text(Bytes::of(b""), Line(1)), Bytes::of(b""));
    input.is_complete = false;
    while !input.is_at_end() {
        input.forget_parsed();
        let tree = Tree::new();
        let parser = Parser::new(&tree, &mut script, &mut input, settings);
        let mut command = None;
        let parsed = parser
            .run(&mut |parser| {
                if switches.is_on(4) && switches.is_on(7) {
                    parser.subscript().map(drop)
                } else if switches.is_on(4) {
                    parser.template().map(drop)
                } else {
                    parser.complete_command().map(|parsed| command = parsed)
                }
            })
            .map(|()| command);
        match parsed {
            Ok(Some(command)) => {
                syntax::print::print(command, &script.names, &mut out);
                check_second_reading(command, &mut script);
            }
            Ok(None) => {}
            Err(message) => {
                assert!(message.starts_with(b"syntax error: "));
                return (out.to_vec(), false);
            }
        }
    }
    (out.to_vec(), true)
}

/// A script, after the values of the aliases `a`, `b` and `c` if aliases are on.
pub fn parser(data: &[u8]) {
    let (switches, text) = begin(data);
    let text = without_nul(text);
    assert!(print_trees(&text, switches, usize::MAX) == print_trees(&text, switches, 1), "reads matter");
    if let Some(bash) = crate::profile::Bash::BUILT {
        let personality = Personality { applet: Applet::Bash(bash), ..Personality::default() };
        check_import(&text, Settings { personality, extended_patterns: true, ..Settings::default() });
    }
}

/// `text` in `form`, if it can be imported as a function.
fn imported(text: &[u8], settings: Settings, form: Form) -> Option<Bytes> {
    let mut script = Script { names: Names::new(), aliases: Vec::new(), unread: b"", block: 0 };
    let (tree, mut input, mut body) = (Tree::new(), Input::of_text(Bytes::of(text), Line(1)), None);
    let parser = Parser::new(&tree, &mut script, &mut input, settings);
    parser.run(&mut |parser| parser.imported_function().map(|parsed| body = Some(parsed))).ok()?;
    let mut printed = Bytes::of(b"");
    push_function(Some(body?.command()), form, &script.names, &mut printed);
    Some(printed)
}

/// For each complete command of `text`, whether it defines a function.
fn definitions(text: &[u8], settings: Settings) -> Vec<bool> {
    let mut script = Script { names: Names::new(), aliases: Vec::new(), unread: b"", block: 0 };
    let (mut input, mut found) = (Input::of_text(Bytes::of(text), Line(1)), Vec::new());
    while !input.is_at_end() {
        let (tree, mut command) = (Tree::new(), None);
        let parser = Parser::new(&tree, &mut script, &mut input, settings);
        let parsed = parser.run(&mut |parser| parser.complete_command().map(|parsed| command = parsed));
        assert!(parsed.is_ok(), "an imported function is no script");
        found.extend(command.map(|command| matches!(command.kind, Kind::Function(..))));
    }
    found
}

/// With `text` inside a function or after one, an import takes one definition at most, which prints and reads back.
fn check_import(text: &[u8], settings: Settings) {
    for value in [[b"() { ", text, b"\n}"].concat(), [b"() { :; }", text].concat()] {
        for form in [Form::Listed, Form::Exported] {
            let Some(printed) = imported(&value, settings, form) else { continue };
            assert_eq!(definitions(&[b"f", &value[..]].concat(), settings), [true], "more than a function");
            assert!(form == Form::Listed || printed.starts_with(b"() {"));
            assert!(imported(&printed, settings, form).is_some(), "a printed function does not parse");
        }
    }
}

struct Values {
    names: Names,
    values: Vec<(Symbol, i64, Vec<u8>)>,
    are_expressions: bool,
}

impl arith::Variables for Values {
    fn intern(&mut self, name: &[u8]) -> Symbol {
        self.names.intern(name)
    }

    fn get(&mut self, symbol: Symbol, index: Option<i64>) -> Result<&[u8], Error> {
        let found = self.values.iter().find(|each| (each.0, each.1) == (symbol, index.unwrap_or(0)));
        Ok(found.map_or(b"", |each| &each.2))
    }

    fn set(&mut self, symbol: Symbol, index: Option<i64>, value: i64) -> Result<(), Error> {
        let index = index.unwrap_or(0);
        self.values.retain(|each| (each.0, each.1) != (symbol, index));
        self.values.push((symbol, index, value.to_string().into_bytes()));
        Ok(())
    }

    fn is_associative(&mut self, symbol: Symbol) -> bool {
        self.names.text(symbol) == b"c"
    }

    fn index_of(&mut self, _: Symbol, subscript: &[u8]) -> Result<i64, Error> {
        Ok(subscript.len() as i64)
    }

    fn values_are_expressions(&self) -> bool {
        self.are_expressions
    }
}

/// An expression, then the values of `a`, `b` and `c`.
pub fn arithmetic(data: &[u8]) {
    let (switches, text) = begin(data);
    let text = without_nul(text);
    let mut rest = &text[..];
    let expression = marked_line(&mut rest);
    let mut names = Names::new();
    let values = [b"a", b"b", b"c"].map(|name| (names.intern(name), 0, marked_line(&mut rest).to_vec()));
    let mut values = Values { names, values: values.into(), are_expressions: switches.is_on(0) };
    let result = arith::evaluate_text(expression, &mut values);
    if let Some(number) = arith::number(expression) {
        assert_eq!(result, Ok(number));
    }
    if let Ok(value) = result {
        assert_eq!(arith::evaluate_text(value.to_string().as_bytes(), &mut values), Ok(value));
    }
}

/// A pattern, then the text.
pub fn pattern(data: &[u8]) {
    let (switches, mut rest) = begin(data);
    let (pattern, text) = (marked_line(&mut rest), without_nul(rest));
    let rules =
        Rules { encoding: switches.encoding(), extended: switches.is_on(1), fold_case: switches.is_on(2) };
    // Too deep a pattern is an answer like any other.
    _ = check_pattern(rules, pattern, &text);
}

fn check_pattern(rules: Rules, pattern: &[u8], text: &[u8]) -> Result<(), pattern::TooDeep> {
    let is_whole = rules.matches(pattern, text)?;
    for extent in [Extent::Shortest, Extent::Longest] {
        let (end, start) = (rules.prefix(pattern, text, extent)?, rules.suffix(pattern, text, extent)?);
        assert!(end.is_none_or(|end| rules.matches(pattern, &text[..end]) != Ok(false)));
        assert!(start.is_none_or(|start| rules.matches(pattern, &text[start..]) != Ok(false)));
        if extent == Extent::Longest {
            assert_eq!((end == Some(text.len()), start == Some(0)), (is_whole, is_whole));
        }
    }
    if let Some((start, end)) = rules.find(pattern, text)? {
        assert!(rules.matches(pattern, &text[start..end])?);
    }
    if is_whole && !rules.fold_case && !rules.has_wildcards(pattern) {
        let mut literal = Bytes::of(b"");
        pattern::unescape(pattern, &mut literal);
        assert!(*literal == *text);
    }
    Ok(())
}

/// A regular expression, then the subject.
pub fn regex(data: &[u8]) {
    let (switches, mut rest) = begin(data);
    let (pattern, subject) = (marked_line(&mut rest), without_nul(rest));
    let flavour = if switches.is_on(1) && switches.is_on(2) { Flavour::Perl } else { Flavour::Posix };
    let query = Query { pattern, flavour, encoding: switches.encoding(), fold_case: switches.is_on(3) };
    let Ok(Some(groups)) = Cache::default().search(&query, &subject) else { return };
    let (first, last) = groups[0].expect("the whole match");
    assert!(last <= subject.len());
    for &(start, end) in groups.iter().flatten() {
        assert!(first <= start && start <= end && end <= last);
    }
}

/// A system in which a path's length decides what it names.
struct Imaginary {
    errors: usize,
}

impl cond::Host for Imaginary {
    fn metadata(&mut self, file: File, _: Links) -> Result<Metadata, FileError> {
        let File::Path(path) = file else { return Err(FileError::Closed) };
        let kinds = [FileKind::Regular, FileKind::Directory, FileKind::SymbolicLink];
        kinds.get(path.len()).map(|&kind| Metadata::new(kind)).ok_or(FileError::NotFound)
    }

    fn report(&mut self, kind: cond::Report, line: &[u8]) {
        assert!(!line.contains(&b'\n'));
        self.errors += usize::from(kind == cond::Report::Error);
    }
}

/// The arguments of `test` or `[[`, one a line.
pub fn condition(data: &[u8]) {
    let (switches, text) = begin(data);
    let text = without_nul(text);
    let arguments: Vec<&[u8]> = text.split(|&byte| byte == b'\n').collect();
    let dialect = match (switches.is_on(7), switches.is_on(6)) {
        (false, false) => Dialect::Bash,
        (false, true) => Dialect::Posix,
        (true, false) => Dialect::Zsh,
        (true, true) => Dialect::Solaris,
    };
    let [quiet, explained] = [false, true].map(|explains| {
        let mut host = Imaginary { errors: 0 };
        let mut engine = Engine::new(&mut host, dialect).explaining(explains);
        let outcome =
            if switches.is_on(0) { engine.double_bracket(&arguments) } else { engine.test(&arguments) };
        assert!(outcome != Outcome::Error || host.errors > 0, "an error without a message");
        outcome
    });
    assert_eq!(quiet, explained);
}

struct Typed<'a>(Vec<&'a [u8]>);

impl Events for Typed<'_> {
    fn back(&self, count: usize) -> Option<&[u8]> {
        self.0.get(self.0.len().checked_sub(count)?).copied()
    }

    fn numbered(&self, number: usize) -> Option<&[u8]> {
        self.0.get(number.checked_sub(1)?).copied()
    }
}

/// Lines for history expansion, each of which may refer to those before it.
pub fn history(data: &[u8]) {
    let (switches, mut text) = begin(data);
    let characters = if switches.is_on(2) { marked_line(&mut text) } else { Syntax::USUAL_CHARACTERS };
    let syntax = Syntax { characters, has_patterns: switches.is_on(0), spares_strings: switches.is_on(1) };
    let (mut expander, mut typed) = (Expander::default(), Typed(Vec::new()));
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        if switches.is_on(3) {
            expander.begin_command();
        }
        let mut out = Bytes::new();
        if let Ok(expansion::Outcome::Unchanged) = expander.expand(line, &typed, syntax, &mut out) {
            assert!(*out == *line, "a line changed unseen");
        }
        // `:q` may make four bytes of one.
        assert!(out.len() <= line.len() + 5 * expansion::MOST_BYTES);
        typed.0.push(line.strip_suffix(b"\n").unwrap_or(line));
    }
}
