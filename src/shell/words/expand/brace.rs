//! Brace expansion. It works on the word as written, so the results of expansions are never braces.

use super::Fields;
use crate::memory::arena::{Arena, Builder};
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Name, Parameter, Part, Traits, Tree, Word};
use crate::text::names::NAME_BYTES;
use crate::text::number::{parse_digits, parse_natural, push_digits, take_sign};
use crate::text::{pieces, split_once};

/// In a word's outline, stands for a part that is not unquoted text. The part's number follows.
const PART: u8 = 0;
const DIGITS_IN_PART: usize = 8;
const MAX_WORDS: usize = 2_000_000;
/// The most bytes that may be scanned for one word.
const MAX_WORK: usize = 128 << 20;

/// `{first..last..step}`
struct Sequence {
    first: i64,
    step: i64,
    count: usize,
    /// The width to pad numbers to, or `None` for letters.
    width: Option<usize>,
}

fn integer(mut text: &[u8]) -> Option<i64> {
    let is_negative = take_sign(&mut text);
    let magnitude = i64::try_from(parse_digits(text, 10)?).ok()?;
    Some(if is_negative { -magnitude } else { magnitude })
}

/// The text before the first `..`, and the text after it if there is one.
fn split_at_dots(text: &[u8]) -> (&[u8], Option<&[u8]>) {
    match split_once(text, b'.') {
        (before, Some([b'.', after @ ..])) => (before, Some(after)),
        _ => (text, None),
    }
}

fn is_padded(mut number: &[u8]) -> bool {
    take_sign(&mut number);
    matches!(number, [b'0', _, ..])
}

impl Sequence {
    #[inline(never)]
    fn parse(text: &[u8]) -> Option<Self> {
        let (from, rest) = split_at_dots(text);
        let (to, step) = split_at_dots(rest?);
        let step = integer(step.unwrap_or(b"1"))?.abs().max(1);
        let (first, last, width) = match (from, to) {
            ([from], [to]) if from.is_ascii_alphabetic() && to.is_ascii_alphabetic() => {
                ((*from).into(), (*to).into(), None)
            }
            _ => (
                integer(from)?,
                integer(to)?,
                Some(if is_padded(from) || is_padded(to) { from.len().max(to.len()) } else { 0 }),
            ),
        };
        let count =
            usize::try_from(first.abs_diff(last) / step as u64).unwrap_or(usize::MAX).saturating_add(1);
        Some(Self { first, step: if last < first { -step } else { step }, count, width })
    }

    #[inline(never)]
    fn push_item(&self, out: &mut Bytes, index: usize) {
        let value = self.first.wrapping_add(self.step.wrapping_mul(index as i64));
        let Some(width) = self.width else { return out.push(value as u8) };
        let sign: &[u8] = if value < 0 { b"-" } else { b"" };
        out.append(sign);
        push_digits(out, value.unsigned_abs(), 10, width.saturating_sub(sign.len()));
    }
}

/// The length of `text` up to its first unnested `}` or, if asked, comma.
fn item_length(text: &[u8], stops_at_comma: bool) -> Option<usize> {
    let mut depth = 0usize;
    text.iter().position(|&byte| match (byte, depth) {
        (b'}', 0) => true,
        (b',', 0) => stops_at_comma,
        _ => {
            depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
            false
        }
    })
}

struct Expander<'e> {
    work: usize,
    words: usize,
    finish: &'e mut dyn FnMut(&[u8]) -> Flow,
}

enum Stop {
    TooLarge,
    Unwind(crate::shell::Unwind),
}

impl Expander<'_> {
    /// The bytes before `from` are known to start no expansion.
    fn expand(&mut self, outline: &[u8], from: usize) -> Result<(), Stop> {
        for open in from..outline.len() {
            if outline[open] != b'{' {
                continue;
            }
            self.work += outline.len();
            if self.work > MAX_WORK || stack::is_exhausted() {
                return Err(Stop::TooLarge);
            }
            let mut items = &outline[open + 1..];
            let Some(length) = item_length(items, false) else { continue };
            let suffix = &items[length + 1..];
            items = &items[..=length];
            let sequence = Sequence::parse(&items[..length]);
            let count = match &sequence {
                Some(sequence) if sequence.count > MAX_WORDS => return Err(Stop::TooLarge),
                Some(sequence) => sequence.count,
                None if item_length(items, true) == Some(length) => continue,
                None => usize::MAX,
            };
            for index in 0..count {
                let mut word = Bytes::of(&outline[..open]);
                match (&sequence, item_length(items, true)) {
                    (Some(sequence), _) => sequence.push_item(&mut word, index),
                    (None, None) => break,
                    (None, Some(length)) => {
                        word.append(&items[..length]);
                        items = &items[length + 1..];
                    }
                }
                word.append(suffix);
                self.expand(&word, open)?;
            }
            return Ok(());
        }
        self.words += 1;
        self.work += outline.len();
        if self.words > MAX_WORDS || self.work > MAX_WORK {
            return Err(Stop::TooLarge);
        }
        (self.finish)(outline).map_err(Stop::Unwind)
    }
}

impl Shell {
    /// The parameter `part` with as much of `text` as can go on its name, which `tree` then keeps.
    fn lengthen_name<'a>(
        &mut self,
        part: Part<'a>,
        text: &mut &[u8],
        tree: &Tree,
        arena: &'a Arena,
    ) -> Part<'a> {
        let Part::Parameter(quoting, parameter @ Parameter { name: Name::Variable(symbol), .. }) = part
        else {
            return part;
        };
        let (ending, rest) = text.split_at(NAME_BYTES.span(text));
        *text = rest;
        let name = Bytes::of_both(self.variables.names().text(*symbol), ending);
        let symbol = tree.intern(self.variables.names_mut(), &name);
        self.variables.add_slots();
        Part::Parameter(quoting, arena.store(Parameter { name: Name::Variable(symbol), ..*parameter }))
    }

    pub(super) fn expand_braces<'a>(
        &mut self,
        word: &Word<'a>,
        arena: &'a Arena,
        fields: &mut Fields<'a>,
    ) -> Flow {
        let (mut outline, mut others) = (Vector::new(), Vector::new());
        // The numbers of the parts that are `$name` without braces, which the parser follows with an empty literal.
        let mut open_names = Bash::BUILT.map(|bash| (bash, Vector::new()));
        for part in word.parts {
            if let Part::Literal(text) = part {
                outline.append(text);
                if let (Some((_, numbers)), []) = (&mut open_names, text) {
                    numbers.push(others.len().wrapping_sub(1));
                }
            } else {
                outline.push(PART);
                push_digits(&mut outline, others.len() as u64, 10, DIGITS_IN_PART);
                others.push(part);
            }
        }
        let shell = self.lend();
        let mut finish = |outline: &[u8]| {
            shell.spend_deferral()?;
            let word_arena = &Arena::new();
            let (mut parts, mut pins) = (Builder::new(), None);
            for (index, mut text) in pieces(outline, PART).enumerate() {
                if index > 0 {
                    let number;
                    (number, text) = text.split_at(DIGITS_IN_PART);
                    let number = parse_natural(number).unwrap_or_default() as usize;
                    let mut part = *others[number];
                    if let Some((bash, numbers)) = &open_names
                        && numbers.binary_search(&number).is_ok()
                    {
                        let (_, tree) = pins.get_or_insert_with(|| (*bash, Tree::new()));
                        part = shell.lengthen_name(part, &mut text, tree, word_arena);
                    }
                    parts.push(word_arena, part);
                }
                // Only a range such as `{A..z}` gives a bare backslash. Quote removal leaves an empty string.
                if let [before @ .., b'\\'] = text {
                    parts.push(word_arena, Part::Literal(before));
                    parts.push(word_arena, Part::Quoted(b""));
                } else if !text.is_empty() {
                    parts.push(word_arena, Part::Literal(text));
                }
            }
            let mut results = Vector::new();
            shell.split_and_glob(
                &Word { parts: parts.list, traits: Traits::TILDE, spelling: None },
                word_arena,
                &mut results,
            )?;
            for result in &results {
                fields.push(arena.bytes(result));
            }
            Ok(())
        };
        match (Expander { work: 0, words: 0, finish: &mut finish }).expand(&outline, 0) {
            Ok(()) => Ok(()),
            Err(Stop::Unwind(unwind)) => Err(unwind),
            Err(Stop::TooLarge) => Err(self.fail_with("brace expansion is too large")),
        }
    }
}
