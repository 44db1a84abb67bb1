//! Patterns against `fnmatch`, bash and a naive definition, and patterns built to blow up.

extern crate std;

use super::class::{Class, other_case};
use super::{Extent, Rules, TooDeep, unescape};
use crate::testing::generate::{cases, pick, sequence};
use crate::text::{Char, Encoding};
use alloc::{ffi::CString, format, string::String, vec::Vec};
use fastrand::Rng;
use std::io::{Seek, Write};
use std::process::Command;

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

/// Well-formed brackets with every kind of member, among loose bytes that are special elsewhere.
fn any_plain_pattern(rng: &mut Rng, fold_case: bool) -> Vec<u8> {
    let loose = words(r"a a b B - ] ! ^ * * ? \* \a \\ \[ ) |");
    let mut members = words(r"a b B a-c A-C 0-9 c-a \] \- \\ * ? ( [:alpha:] [:upper:] [:punct:] [:digit:]");
    if !fold_case {
        // Peers disagree on how these fold.
        members.extend(words("+-a [.a.] [.-.] [.a.]-c [=b=]x"));
    }
    let mut pattern = Vec::new();
    for _ in 0..rng.u8(..3) {
        pattern.extend(sequence(rng, &loose, 2));
        if rng.bool() {
            pattern.extend(pick(rng, &["[", "[", "[!", "[^"]).bytes());
            pattern.extend(pick(rng, &["a", "b", "]", "-x", "[x"]).bytes());
            pattern.extend(sequence(rng, &members, 2));
            pattern.extend(pick(rng, &["]", "]", "]", "!]", "x-]"]).bytes());
        }
    }
    pattern
}

fn any_text(rng: &mut Rng) -> Vec<u8> {
    sequence(rng, &words(r"a a a b b B c 1 - ] [ ! * \"), 3)
}

#[test]
fn plain_patterns_agree_with_fnmatch() {
    for mut rng in cases() {
        let fold_case = rng.u8(..4) == 0;
        let pattern = any_plain_pattern(&mut rng, fold_case);
        let terminated = CString::new(pattern.clone()).unwrap();
        for _ in 0..8 {
            let text = CString::new(any_text(&mut rng)).unwrap();
            let flags = if fold_case { libc::FNM_CASEFOLD } else { 0 };
            // SAFETY: both texts end in a NUL.
            let expected = unsafe { libc::fnmatch(terminated.as_ptr(), text.as_ptr(), flags) } == 0;
            let found = Rules { fold_case, ..PLAIN }.matches(&pattern, text.as_bytes());
            assert_eq!(found, Ok(expected), "{terminated:?} on {text:?}, folding {fold_case}");
        }
    }
}

/// bash gets these wrong at the end of the text: to it, `a*@(|b)` does not match `a`.
fn has_group_after_star(pattern: &[u8]) -> bool {
    (0..pattern.len()).filter(|&at| pattern[at] == b'*' && pattern.get(at + 1) != Some(&b'(')).any(|star| {
        let wildcards = pattern[star + 1..].iter().take_while(|byte| b"*?+@!".contains(byte)).count();
        pattern.get(star + 1 + wildcards) == Some(&b'(')
    })
}

#[test]
#[ignore = "needs bash"]
fn patterns_agree_with_bash() {
    const SCRIPT: &str = r#"while IFS=' ' read -r p t; do p=${p#:} t=${t#:}
        [[ $t == $p ]]; echo "$? ${t#$p} ${t##$p} ${t%$p} ${t%%$p}"; done"#;
    let mut questions = Vec::new();
    let mut input = tempfile::tempfile().unwrap();
    for mut rng in cases() {
        let (pattern, text) = if rng.bool() {
            (String::from_utf8(any_plain_pattern(&mut rng, false)).unwrap(), any_text(&mut rng))
        } else {
            (spell(&any_trees(&mut rng, 2)).replace('\0', "\\"), sequence(&mut rng, &ALPHABET[..4], 5))
        };
        if has_group_after_star(pattern.as_bytes()) {
            continue;
        }
        let text = String::from_utf8(text).unwrap();
        input.write_all(format!(":{pattern} :{text}\n").as_bytes()).unwrap();
        questions.push((pattern, text));
    }
    input.rewind().unwrap();
    let mut bash = Command::new("bash");
    let output = bash.args(["-O", "extglob", "-c", SCRIPT]).env("LC_ALL", "C.UTF-8").stdin(input).output();
    let answers = String::from_utf8(output.expect("bash must be installed").stdout).unwrap();
    assert_eq!(answers.lines().count(), questions.len());
    for ((pattern, text), expected) in questions.iter().zip(answers.lines()) {
        let (raw_pattern, raw_text) = (pattern.as_bytes(), text.as_bytes());
        let status = u8::from(!UTF8.matches(raw_pattern, raw_text).unwrap());
        let extents = [Extent::Shortest, Extent::Longest];
        let tails =
            extents.map(|extent| &text[UTF8.prefix(raw_pattern, raw_text, extent).unwrap().unwrap_or(0)..]);
        let heads = extents
            .map(|extent| &text[..UTF8.suffix(raw_pattern, raw_text, extent).unwrap().unwrap_or(text.len())]);
        let found = format!("{status} {} {}", tails.join(" "), heads.join(" "));
        assert_eq!(found, expected, "{pattern} on {text}");
    }
}

#[test]
fn classes_agree_with_the_standard_library() {
    let contains =
        |name: &str, character: char| Class::named(name.as_bytes()).unwrap().contains(Char(character.into()));
    for character in '\0'..='\x7f' {
        let expected = [
            ("alnum", character.is_ascii_alphanumeric()),
            ("alpha", character.is_ascii_alphabetic()),
            ("blank", " \t".contains(character)),
            ("cntrl", character.is_ascii_control()),
            ("digit", character.is_ascii_digit()),
            ("graph", character.is_ascii_graphic()),
            ("lower", character.is_ascii_lowercase()),
            ("print", !character.is_ascii_control()),
            ("punct", character.is_ascii_punctuation()),
            ("space", character.is_whitespace()),
            ("upper", character.is_ascii_uppercase()),
            ("word", character.is_ascii_alphanumeric() || character == '_'),
            ("xdigit", character.is_ascii_hexdigit()),
        ];
        assert_eq!(expected.map(|(name, _)| (name, contains(name, character))), expected, "{character:?}");
    }
    let unassigned = ['\u{38b}', '\u{38d}', '\u{3a2}'];
    for character in ('\0'..'\u{3100}').filter(|character| !unassigned.contains(character)) {
        assert!(!contains("upper", character) || character.is_uppercase(), "{character:?}");
        assert!(!contains("lower", character) || character.is_lowercase(), "{character:?}");
        let other = char::from_u32(other_case(Char(character.into())).0).unwrap();
        assert!(other.to_lowercase().eq(character.to_lowercase()), "{character:?}");
        assert_eq!(other_case(Char(other.into())), Char(character.into()));
    }
    let folding = Rules { fold_case: true, ..UTF8 };
    assert_eq!(folding.matches("ÉŁȘ[Α-Ω]Ё".as_bytes(), "éłșλё".as_bytes()), Ok(true));
}

#[test]
fn odd_syntax_is_literal() {
    for (pattern, text) in [
        ("[a", "[a"),
        ("[]", "[]"),
        ("[a\0]", "[a]"),
        ("a\\", "a\\"),
        ("\\\0*", "\\*"),
        ("\0@(a)", "@(a)"),
        ("(a|b)", "(a|b)"),
    ] {
        let mut unescaped = crate::memory::vector::Bytes::new();
        unescape(pattern.as_bytes(), &mut unescaped);
        assert_eq!(&*unescaped, text.as_bytes());
        assert_eq!(EXTENDED.matches(pattern.as_bytes(), text.as_bytes()), Ok(true), "{pattern:?}");
        assert!(!EXTENDED.has_wildcards(pattern.as_bytes()), "{pattern:?}");
    }
    assert_eq!(EXTENDED.matches(b"@(a|b", b"@(a|b"), Ok(true));
    assert_eq!(EXTENDED.matches(b"@(x(a|b)|c)", b"x(a|b)"), Ok(true));
    assert_eq!(PLAIN.matches(b"+(a)", b"+(a)"), Ok(true));
    assert_eq!(PLAIN.find(b"[\0!a\0-z]", b"m-"), Ok(Some((1, 2))));
    assert_eq!(PLAIN.find(b"[[:no:][.ab.]c]", b"n:abc"), Ok(Some((4, 5))));
}

#[test]
fn wildcards_are_noticed() {
    for pattern in ["a*", "a?", "[[a]", "\\\\*", "+(a)"] {
        assert!(EXTENDED.has_wildcards(pattern.as_bytes()), "{pattern}");
    }
    assert!(!PLAIN.has_wildcards(b"+(a)"));
}

#[test]
fn a_byte_is_a_character_outside_utf8() {
    assert_eq!(PLAIN.matches(b"??", "é".as_bytes()), Ok(true));
    assert_eq!(PLAIN.suffix(b"\xa9", "é".as_bytes(), Extent::Longest), Ok(Some(1)));
    assert_eq!(UTF8.suffix(b"\xa9", "é".as_bytes(), Extent::Longest), Ok(Some(1)));
    assert_eq!(UTF8.suffix(b"?", "é".as_bytes(), Extent::Shortest), Ok(Some(0)));
}

#[test]
fn arbitrary_bytes_give_consistent_answers() {
    let pieces: Vec<_> = b"a[]!-:.=\\\0*?+@(|)\xc3\xa9".chunks(1).chain([&b"[["[..], b"!(", b"*("]).collect();
    for mut rng in cases() {
        let (pattern, text) = (sequence(&mut rng, &pieces, 10), sequence(&mut rng, &pieces, 4));
        let rules = Rules { fold_case: rng.bool(), ..pick(&mut rng, &[PLAIN, UTF8]) };
        let is_whole = rules.find(&pattern, &text).unwrap() == Some((0, text.len()));
        assert_eq!(rules.matches(&pattern, &text), Ok(is_whole), "{}", pattern.escape_ascii());
    }
}

/// A search that was quadratic in the text would not finish.
#[test]
fn searches_with_stars_scale() {
    let text = format!("ab{}", "a".repeat(2_000_000)).into_bytes();
    for pattern in [&b"*c"[..], b"a*c", b"a*a*a*a*a*a*c", b"?*[c]"] {
        for extent in [Extent::Shortest, Extent::Longest] {
            assert_eq!(PLAIN.prefix(pattern, &text, extent), Ok(None));
            assert_eq!(PLAIN.suffix(pattern, &text, extent), Ok(None));
        }
        assert_eq!(PLAIN.find(pattern, &text), Ok(None));
    }
    assert_eq!(PLAIN.suffix(b"a*b*", &text, Extent::Shortest), Ok(Some(0)));
}

#[test]
fn explosive_groups_finish() {
    let text = "a".repeat(100_000).into_bytes();
    for pattern in ["*(*(*(a)))b", "+(a|aa|?)b", "*!(*b)b", "*(!(+(!(*(a)))))b", "!(*!(*!(*a)))*b"] {
        assert_eq!(EXTENDED.matches(pattern.as_bytes(), &text), Ok(false), "{pattern}");
    }
    assert_eq!(EXTENDED.matches("?(a)".repeat(100_000).as_bytes(), b"aaa"), Ok(true));
}

#[test]
fn nesting_has_a_limit() {
    let nested = |open: &str, depth| format!("{}a{}", open.repeat(depth), ")".repeat(depth)).into_bytes();
    for open in ["@(", "*(", "!("] {
        assert_eq!(EXTENDED.matches(&nested(open, 64), b"a"), Ok(true));
        assert_eq!(EXTENDED.matches(&nested(open, 100_000), b"a"), Err(TooDeep));
    }
    assert_eq!(EXTENDED.matches(&nested("*!(", 64), &[b'a'; 100]), Ok(false));
}
