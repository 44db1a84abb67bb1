//! Patterns against `fnmatch`, bash and a naive definition, and patterns built to blow up.

extern crate std;

use super::class::{Class, other_case};
use super::{Extent, Rules, TooDeep, unescape};
use crate::generate::{cases, pick, sequence};
use crate::text::{Char, Encoding};
use alloc::{format, string::String, vec::Vec};
use fastrand::Rng;
use std::io::{Seek, Write};

const PLAIN: Rules = Rules { encoding: Encoding::Bytes, extended: false, fold_case: false };
const EXTENDED: Rules = Rules { extended: true, ..PLAIN };
const UTF8: Rules = Rules { encoding: Encoding::Utf8, ..EXTENDED };

fn words(list: &str) -> Vec<&str> {
    list.split(' ').collect()
}

/// A pattern whose meaning is known without parsing it.
enum Tree {
    Star,
    /// Its text, and the characters of the test alphabet that it accepts.
    One(&'static str, &'static [&'static [u8]]),
    Group(u8, Vec<Vec<Tree>>),
}

const ALPHABET: &[&[u8]] = &[b"a", b"b", b"*", "é".as_bytes(), "€".as_bytes(), b"\xa9"];

fn any_trees(rng: &mut Rng, depth: usize) -> Vec<Tree> {
    let any_tree = |rng: &mut Rng| match rng.u8(..if depth == 0 { 10 } else { 15 }) {
        0 | 1 => Tree::One("a", &ALPHABET[..1]),
        2 => Tree::One("b", &ALPHABET[1..2]),
        3 => Tree::One(pick(rng, &["\0*", "\\*", "[*|)]"]), &ALPHABET[2..3]),
        4 => Tree::One("é", &ALPHABET[3..4]),
        5 => Tree::One("?", ALPHABET),
        6 => Tree::One("[!a]", &ALPHABET[1..]),
        7 => Tree::One("[a-b]", &ALPHABET[..2]),
        8 | 9 => Tree::Star,
        _ => Tree::Group(pick(rng, b"?*+@!"), (0..rng.u8(1..3)).map(|_| any_trees(rng, depth - 1)).collect()),
    };
    (0..rng.u8(..5)).map(|_| any_tree(rng)).collect()
}

fn spell(trees: &[Tree]) -> String {
    let spell_one = |tree: &Tree| match tree {
        Tree::Star => "*".into(),
        Tree::One(text, _) => String::from(*text),
        Tree::Group(operator, alternatives) => {
            let alternatives: Vec<_> = alternatives.iter().map(|trees| spell(trees)).collect();
            format!("{}({})", char::from(*operator), alternatives.join("|"))
        }
    };
    trees.iter().map(spell_one).collect()
}

fn naive(trees: &[Tree], text: &[&[u8]]) -> bool {
    let [first, rest @ ..] = trees else { return text.is_empty() };
    (0..=text.len()).any(|split| naive_one(first, &text[..split]) && naive(rest, &text[split..]))
}

fn naive_one(tree: &Tree, text: &[&[u8]]) -> bool {
    match tree {
        Tree::Star => true,
        Tree::One(_, accepted) => text.len() == 1 && accepted.contains(&text[0]),
        Tree::Group(operator, alternatives) => {
            let once = |text| alternatives.iter().any(|trees| naive(trees, text));
            let again =
                || (1..text.len()).any(|split| once(&text[..split]) && naive_one(tree, &text[split..]));
            match operator {
                b'@' => once(text),
                b'!' => !once(text),
                b'?' => text.is_empty() || once(text),
                b'+' => once(text) || again(),
                _ => text.is_empty() || once(text) || again(),
            }
        }
    }
}

#[test]
fn every_search_agrees_with_the_definition() {
    for mut rng in cases() {
        let depth = rng.usize(..4);
        let trees = any_trees(&mut rng, depth);
        let letters = pick(&mut rng, &[2, ALPHABET.len()]);
        let characters: Vec<_> = (0..rng.u8(..8)).map(|_| pick(&mut rng, &ALPHABET[..letters])).collect();
        let (pattern, text, count) = (spell(&trees), characters.concat(), characters.len());
        let context = format!("{pattern:?} on {}", text.escape_ascii());
        let pattern = pattern.as_bytes();

        let offset = |index: usize| characters[..index].concat().len();
        let spans = (0..=count).flat_map(|start| (start..=count).rev().map(move |end| (start, end)));
        let spans: Vec<_> = spans
            .filter(|&(start, end)| naive(&trees, &characters[start..end]))
            .map(|(start, end)| (offset(start), offset(end)))
            .collect();
        let prefixes = || spans.iter().filter(|span| span.0 == 0).map(|span| span.1);
        let suffixes = || spans.iter().filter(|span| span.1 == text.len()).map(|span| span.0);

        assert_eq!(UTF8.matches(pattern, &text), Ok(spans.contains(&(0, text.len()))), "{context}");
        assert_eq!(UTF8.prefix(pattern, &text, Extent::Shortest), Ok(prefixes().min()), "{context}");
        assert_eq!(UTF8.prefix(pattern, &text, Extent::Longest), Ok(prefixes().max()), "{context}");
        assert_eq!(UTF8.suffix(pattern, &text, Extent::Shortest), Ok(suffixes().max()), "{context}");
        assert_eq!(UTF8.suffix(pattern, &text, Extent::Longest), Ok(suffixes().min()), "{context}");
        assert_eq!(UTF8.find(pattern, &text), Ok(spans.first().copied()), "{context}");
    }
}
