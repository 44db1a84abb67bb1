//! What words expand to, as far as all of a script's assignments agree.
//!
//! The order of the assignments plays no part, since a function may stand before those that it uses.

use crate::check::Text;
use crate::memory::stack;
use crate::syntax::tree::{Name, Operation, Part, Quoting, Subscript, TestKind, Traits, Word};
use crate::text::names::Names;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// The rest of a longer value is unknown, so that a use of a variable costs no more than this.
const LONGEST_VALUE: usize = 255;
/// Each level of `${a:=${b:=…}}` is an assignment of all that is inside it.
const DEEPEST_DEFAULT: usize = 8;
/// No more assignments and pieces than this are read to tell which variables a word depends on.
const LONGEST_TRACE: usize = 256;

#[derive(Clone)]
pub enum Piece {
    Text(Text),
    Variable {
        name: Text,
        is_split: bool,
        default: Option<Vec<Piece>>,
    },
    /// A positional parameter.
    Argument,
    /// What parts the elements of an array.
    Break,
    Unknown,
}

/// A word that outlives its tree.
#[derive(Clone)]
pub struct Template {
    pub pieces: Vec<Piece>,
    /// Without its quotes, and with no more of each expansion than its name.
    pub written: Text,
    may_vanish: bool,
}

impl Template {
    pub fn of(names: &Names, word: &Word) -> Self {
        Self {
            pieces: pieces_of(names, word, Quoting::Unquoted),
            written: written(names, word),
            may_vanish: word.traits.has_any(Traits::SPLITS),
        }
    }

    pub fn variable(name: &[u8]) -> Self {
        let pieces = Vec::from([Piece::Variable { name: name.into(), is_split: true, default: None }]);
        Self { pieces, written: [b"$", name].concat(), may_vanish: true }
    }

    pub fn is_literal(&self) -> bool {
        self.pieces.iter().all(|piece| matches!(piece, Piece::Text(_)))
    }
}

pub fn written(names: &Names, word: &Word) -> Text {
    let of_part = |part: &Part| match *part {
        Part::Literal(text) | Part::Quoted(text) => text.into(),
        Part::Parameter(_, parameter) => {
            let name = match parameter.name {
                Name::Variable(symbol) => Text::from(names.text(symbol)),
                Name::Positional(number) => format!("{number}").into(),
                Name::Special(byte) => [byte].into(),
            };
            let is_plain = matches!(parameter.operation, Operation::None) && !parameter.indirect;
            if is_plain { [b"$", &name[..]].concat() } else { [b"${", &name[..], b"...}"].concat() }
        }
        _ => Text::from(b"$(...)"),
    };
    word.parts.into_iter().flat_map(of_part).collect()
}

/// How a word is written, if it is `$name` or `$1` and no more.
pub fn plain_parameter(names: &Names, word: &Word) -> Option<Text> {
    let pieces = pieces_of(names, word, Quoting::Quoted);
    matches!(pieces[..], [Piece::Argument | Piece::Variable { default: None, .. }])
        .then(|| written(names, word))
}

/// The value of an assignment is `Quoted`, for it is not split.
pub fn pieces_of(names: &Names, word: &Word, context: Quoting) -> Vec<Piece> {
    nested_pieces(names, word, context, 0)
}

fn nested_pieces(names: &Names, word: &Word, context: Quoting, depth: usize) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for part in word.parts {
        match *part {
            Part::Literal(text) | Part::Quoted(text) => match pieces.last_mut() {
                Some(Piece::Text(last)) => last.extend(text),
                _ if text.is_empty() => {}
                _ => pieces.push(Piece::Text(text.into())),
            },
            _ if depth == DEEPEST_DEFAULT => pieces.push(Piece::Unknown),
            Part::Parameter(quoting, parameter)
                if !parameter.indirect && !matches!(parameter.subscript, Subscript::Index(_)) =>
            {
                let is_split = quoting == Quoting::Unquoted && context == Quoting::Unquoted;
                let variable =
                    |symbol, default| Piece::Variable { name: names.text(symbol).into(), is_split, default };
                pieces.push(match (parameter.name, parameter.operation) {
                    (Name::Variable(symbol), Operation::None) => variable(symbol, None),
                    (
                        Name::Variable(symbol),
                        Operation::Test { kind: TestKind::Default | TestKind::Assign, word, .. },
                    ) => variable(symbol, Some(nested_pieces(names, word, context, depth + 1))),
                    (Name::Positional(1..) | Name::Special(b'@' | b'*'), Operation::None) => Piece::Argument,
                    _ => Piece::Unknown,
                });
            }
            Part::Array(elements) => {
                for element in elements {
                    match element.subscript {
                        None => {
                            pieces.extend(nested_pieces(names, element.value, Quoting::Unquoted, depth + 1))
                        }
                        Some(_) => pieces.push(Piece::Unknown),
                    }
                    pieces.push(Piece::Break);
                }
            }
            _ => pieces.push(Piece::Unknown),
        }
    }
    pieces
}

/// From the most certain.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    #[default]
    Literal,
    Assigned,
    /// It holds unless the environment says otherwise.
    Default,
    /// It is assigned only on some branch.
    Possible,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Byte(u8),
    Break,
    Unknown,
}

#[derive(Clone, Default)]
struct Expansion {
    tokens: Vec<Token>,
    certainty: Certainty,
}

impl Expansion {
    fn unknown() -> Self {
        Self { tokens: Vec::from([Token::Unknown]), certainty: Certainty::Assigned }
    }

    fn forget_from(&mut self, length: usize) {
        self.tokens.truncate(length);
        self.tokens.push(Token::Unknown);
    }

    /// Keeps the start that the two share.
    fn or(mut self, other: Self) -> Self {
        if self.tokens != other.tokens {
            let shared = self.tokens.iter().zip(&other.tokens).take_while(|(one, other)| one == other);
            self.forget_from(shared.count());
        }
        Self { certainty: self.certainty.max(other.certainty), ..self }
    }
}

/// An argument of a command.
#[derive(Clone)]
pub struct Field {
    /// All of it that comes before the first unknown.
    pub start: Text,
    pub is_whole: bool,
    /// It is unknown, and may turn out to be several fields.
    pub may_be_several: bool,
    pub certainty: Certainty,
    /// The word that it came from.
    pub word: Rc<Template>,
}

impl Field {
    pub fn text(&self) -> Option<&[u8]> {
        self.is_whole.then_some(&self.start)
    }

    pub fn is(&self, text: &[u8]) -> bool {
        self.text() == Some(text)
    }
}

#[derive(Default)]
pub struct Values {
    assignments: BTreeMap<Text, Vec<Vec<Piece>>>,
    /// The variables that are assigned outside any branch.
    surely_set: BTreeSet<Text>,
    /// `None` for a variable with no value, and for one whose value is being worked out.
    worked_out: BTreeMap<Text, Option<Expansion>>,
}

impl Values {
    pub fn assign(&mut self, name: &[u8], value: Vec<Piece>, is_sure: bool) {
        self.assignments.entry(name.into()).or_default().push(value);
        if is_sure {
            self.surely_set.insert(name.into());
        }
    }

    pub fn assignments(&self, name: &[u8]) -> &[Vec<Piece>] {
        self.assignments.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn into_variables(self) -> BTreeSet<Text> {
        self.assignments.into_keys().collect()
    }

    /// The variables of this script that go into `pieces`, unless there are too many to trace.
    pub fn variables_in(&self, pieces: &[Piece]) -> Option<BTreeSet<Text>> {
        let (mut variables, mut values, mut steps) = (BTreeSet::new(), Vec::from([pieces]), 0);
        while let Some(value) = values.pop() {
            for piece in value {
                if let Piece::Variable { name, default, .. } = piece {
                    values.extend(default.as_deref());
                    if !self.assignments(name).is_empty() && variables.insert(name.clone()) {
                        values.extend(self.assignments(name).iter().take(LONGEST_TRACE).map(Vec::as_slice));
                    }
                }
                steps += 1;
                if steps + values.len() > LONGEST_TRACE {
                    return None;
                }
            }
        }
        Some(variables)
    }

    /// Whether neither a branch nor the environment chooses among values for `pieces`.
    pub fn is_settled(&self, pieces: &[Piece]) -> bool {
        let is_plain = |pieces: &[Piece]| {
            !pieces.iter().any(|piece| matches!(piece, Piece::Variable { default: Some(_), .. }))
        };
        let has_one_value = |name: &Text| {
            self.surely_set.contains(name) && matches!(self.assignments(name), [value] if is_plain(value))
        };
        is_plain(pieces) && self.variables_in(pieces).is_some_and(|names| names.iter().all(has_one_value))
    }

    /// A word with a variable must wait until the whole script has been read.
    pub fn fields(&mut self, word: &Template) -> Vec<Field> {
        let Expansion { tokens, certainty } = self.expand(&word.pieces);
        let shared = Rc::new(word.clone());
        let field = |tokens: &[Token]| {
            let bytes = tokens.iter().map_while(|token| match token {
                Token::Byte(byte) => Some(*byte),
                _ => None,
            });
            let start: Text = bytes.collect();
            let is_whole = start.len() == tokens.len();
            Field {
                is_whole,
                may_be_several: !is_whole && word.may_vanish,
                start,
                certainty,
                word: shared.clone(),
            }
        };
        let all = tokens.split(|&token| token == Token::Break);
        all.filter(|tokens| !tokens.is_empty() || !word.may_vanish).map(field).collect()
    }

    /// The fields of a value that are known whole, if it is split.
    pub fn names_in(&mut self, pieces: Vec<Piece>) -> Vec<Text> {
        let fields = self.fields(&Template { pieces, written: Text::new(), may_vanish: true });
        fields.iter().filter_map(Field::text).map(Text::from).collect()
    }

    fn expand(&mut self, pieces: &[Piece]) -> Expansion {
        let mut all = Expansion::default();
        for piece in pieces {
            match piece {
                Piece::Text(text) => all.tokens.extend(text.iter().copied().map(Token::Byte)),
                Piece::Break => all.tokens.push(Token::Break),
                Piece::Variable { name, is_split, default }
                    if all.tokens.len() <= LONGEST_VALUE && !stack::is_exhausted() =>
                {
                    let value = self.value(name).unwrap_or_else(|| self.default(default.as_deref()));
                    all.certainty = all.certainty.max(value.certainty);
                    all.tokens.extend(value.tokens.iter().map(|&token| match token {
                        Token::Byte(b' ' | b'\t' | b'\n') if *is_split => Token::Break,
                        token => token,
                    }));
                }
                _ => all.tokens.push(Token::Unknown),
            }
        }
        all
    }

    fn default(&mut self, default: Option<&[Piece]>) -> Expansion {
        let Some(pieces @ [_, ..]) = default else { return Expansion::unknown() };
        let value = self.expand(pieces);
        Expansion { certainty: value.certainty.max(Certainty::Default), ..value }
    }

    fn value(&mut self, name: &Text) -> Option<Expansion> {
        if let Some(value) = self.worked_out.get(name) {
            return value.clone();
        }
        self.worked_out.insert(name.clone(), None);
        let (mut values, mut ends) = (Vec::new(), Vec::new());
        for pieces in self.assignments(name).to_vec() {
            match &pieces[..] {
                [Piece::Variable { name: first, default: None, .. }, end @ ..] if first == name => {
                    ends.push(self.expand(end))
                }
                _ => values.push(self.expand(&pieces)),
            }
        }
        let mut value = values.into_iter().reduce(Expansion::or)?;
        // Of what is appended, it only matters whether it begins a new field.
        if !ends.is_empty() {
            if ends.iter().all(|end| end.tokens.first() == Some(&Token::Byte(b' '))) {
                value.tokens.push(Token::Byte(b' '));
            }
            value.tokens.push(Token::Unknown);
        }
        if value.tokens.len() > LONGEST_VALUE {
            value.forget_from(LONGEST_VALUE);
        }
        let least = if self.surely_set.contains(name) { Certainty::Assigned } else { Certainty::Possible };
        value.certainty = value.certainty.max(least);
        self.worked_out.insert(name.clone(), Some(value.clone()));
        Some(value)
    }
}
