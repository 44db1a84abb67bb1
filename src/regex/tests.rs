//! Regular expressions against the C library's `regexec`, and expressions built to blow up.

extern crate std;

use super::cache::CACHE_LIMIT;
use super::translate::{BACK_REFERENCE, TOO_COMPLEX};
use super::{Cache, Flavour, Groups, Query};
use crate::pattern::Rules;
use crate::pattern::bracket::{self, Notation};
use crate::testing::generate::{cases, pick, sequence};
use crate::testing::meter::held_bytes;
use crate::text::{Char, Encoding};
use alloc::{ffi::CString, format, string::String, vec, vec::Vec};
use core::mem::MaybeUninit;
use fastrand::Rng;

type Span = (usize, usize);

fn posix(pattern: &[u8]) -> Query<'_> {
    Query { pattern, flavour: Flavour::Posix, encoding: Encoding::Utf8, fold_case: false }
}

fn perl(pattern: &str) -> Query<'_> {
    Query { flavour: Flavour::Perl, ..posix(pattern.as_bytes()) }
}

type Spans = alloc::vec::Vec<Option<(usize, usize)>>;

fn spans(groups: Option<Groups>) -> Option<Spans> {
    groups.map(|groups| groups.to_vec())
}

fn search(query: &Query, subject: impl AsRef<[u8]>) -> Result<Option<Spans>, &'static str> {
    Cache::default().search(query, subject.as_ref()).map(spans)
}

fn whole(pattern: &str, subject: impl AsRef<[u8]>) -> Result<Option<Span>, &'static str> {
    Ok(search(&posix(pattern.as_bytes()), subject)?.and_then(|groups| groups[0]))
}

/// `None` if the C library refuses the expression.
fn regexec(query: &Query, subject: &[u8]) -> Option<Option<Span>> {
    let (pattern, subject) = (CString::new(query.pattern).unwrap(), CString::new(subject).unwrap());
    let flags = libc::REG_EXTENDED | if query.fold_case { libc::REG_ICASE } else { 0 };
    let mut compiled = MaybeUninit::uninit();
    let mut span = libc::regmatch_t { rm_so: 0, rm_eo: 0 };
    // SAFETY: both texts end in a NUL, and `compiled` is used and freed only once `regcomp` has filled it.
    unsafe {
        if libc::regcomp(compiled.as_mut_ptr(), pattern.as_ptr(), flags) != 0 {
            return None;
        }
        let status = libc::regexec(compiled.as_ptr(), subject.as_ptr(), 1, &mut span, 0);
        libc::regfree(compiled.as_mut_ptr());
        Some((status == 0).then_some((span.rm_so as usize, span.rm_eo as usize)))
    }
}

fn assert_agrees_with_regexec(cache: &mut Cache, pattern: &[u8], fold_case: bool, subject: &[u8]) {
    let query = Query { encoding: Encoding::Bytes, fold_case, ..posix(pattern) };
    let found = cache.search(&query, subject).ok().map(|found| found.and_then(|groups| groups[0]));
    let (shown, subject_shown) = (pattern.escape_ascii(), subject.escape_ascii());
    assert_eq!(found, regexec(&query, subject), "{shown} on {subject_shown}, folding {fold_case}");
}

/// Anchors come only outside repeats: glibc loses them when it copies a repeated group.
fn any_expression(rng: &mut Rng, depth: usize, with_anchors: bool) -> String {
    const ATOMS: &[&str] =
        &["a", "a", "a", "b", "b", "c", ".", "[ab]", "[^a]", "[[:upper:]]", r"\w", r"\W", r"\S", r"\.", " "];
    const REPEATS: &[&str] = &["*", "+", "?", "?", "{2}", "{0,2}", "{,1}", "{1,}", "{0}", "+?", "*?"];
    let mut expression = String::new();
    for _ in 0..rng.u8(..6) {
        let repeat = if rng.u8(..3) == 0 { pick(rng, REPEATS) } else { "" };
        expression += &match rng.u8(..12) {
            0 | 1 => "|".into(),
            2 if with_anchors => pick(rng, &["^", "$", r"\<", r"\>", r"\b", r"\`", r"\'"]).into(),
            3..6 if depth > 0 => {
                format!("({}){repeat}", any_expression(rng, depth - 1, with_anchors && repeat.is_empty()))
            }
            _ => format!("{}{repeat}", pick(rng, ATOMS)),
        };
    }
    expression
}

#[test]
fn matches_agree_with_regexec() {
    let mut cache = Cache::default();
    for mut rng in cases() {
        let pattern = any_expression(&mut rng, 2, true);
        let pieces: &[&[u8]] = &[b"a", b"b", b"a", b"c", b"A", b" ", b".", b"\xe9"];
        let kinds = rng.usize(2..=pieces.len());
        let subject = sequence(&mut rng, &pieces[..kinds], 9);
        assert_agrees_with_regexec(&mut cache, pattern.as_bytes(), rng.u8(..5) == 0, &subject);
    }
}

/// Long enough for the search for a reach, and with runs that outlast the sieve's look ahead.
fn long_subject(rng: &mut Rng, pieces: &[&str]) -> String {
    let mut subject = String::new();
    for _ in 0..rng.u8(2..12) {
        let most = pick(rng, &[1, 1, 1, 3, 90]);
        subject += &pick(rng, pieces).repeat(rng.usize(1..=most));
    }
    subject + &"-".repeat(pick(rng, &[0, 70, 200])) + pick(rng, pieces)
}

#[test]
fn matches_in_long_subjects_agree_with_regexec() {
    let mut cache = Cache::default();
    for mut rng in cases() {
        // Most short expressions match the empty text at the start, so these get more to find.
        let (first, last) = (any_expression(&mut rng, 1, true), any_expression(&mut rng, 1, true));
        let lead = pick(&mut rng, &["", "^", "a", "ab", "(b|ca)", "b?c", "(^| )", r"\<", "[ab]{2}"]);
        let pattern = format!("{lead}({first}){}", pick(&mut rng, &["", "b", "c$", &last, ".*", "(.*)$"]));
        let subject = long_subject(&mut rng, &["a", "b", "ab", "c", "ca", "A", " ", ".", "-"]);
        assert_agrees_with_regexec(&mut cache, pattern.as_bytes(), rng.u8(..5) == 0, subject.as_bytes());
    }
}

#[test]
fn a_match_may_outlast_every_piece_that_is_tried() {
    for (letter, length) in
        ["a", "é"].into_iter().flat_map(|letter| (0..300).map(move |length| (letter, length)))
    {
        let subject = format!("x!x{}y{}", letter.repeat(length), "-".repeat(400));
        let end = subject.find('-').unwrap();
        assert_eq!(whole(r"x[aé]*y\>", &subject), Ok(Some((2, end))));
        assert_eq!(whole(r"!|!x[aé]*y\>", &subject), Ok(Some((1, end))));
        assert_eq!(whole(r"!|!x[aé]*$", &subject), Ok(Some((1, 2))));
    }
}

#[test]
fn atoms_beyond_the_sieves_states_still_match() {
    for count in 55..70 {
        let (lead, subject) = ("a".repeat(count), format!("-bc-{}bcbcdde-", "a".repeat(count)));
        assert_eq!(whole(&format!("{lead}(bc|x)+d*f?e"), &subject), Ok(Some((4, count + 11))));
        assert_eq!(whole(&format!("{lead}x|(cb)+cd"), &subject), Ok(Some((count + 5, count + 9))));
    }
}

#[test]
fn a_final_wildcard_takes_the_rest() {
    let groups = |pattern: &str| search(&posix(pattern.as_bytes()), "-abé\n").unwrap().unwrap();
    assert_eq!(groups("(a|ab)(.*)$"), [Some((1, 6)), Some((1, 2)), Some((2, 6))]);
    assert_eq!(groups("(a|ab).*"), [Some((1, 6)), Some((1, 2))]);
    assert_eq!(groups("a|b(.*)"), [Some((1, 2)), None]);
    assert_eq!(groups(r"a\.*"), [Some((1, 2))]);
}

#[test]
fn a_counted_class_fits_whatever_the_letters() {
    let small_letters: String = ('ā'..'İ').step_by(2).collect();
    for subject in ["café", "zażółć", "ёжѣ", &small_letters] {
        for pattern in ["^[[:lower:]]{1,1024}$", "^[[:lower:]ÉŁ]{1,1024}$", "^[[:lower:]]{1,4000}$"] {
            assert_eq!(whole(pattern, subject), Ok(Some((0, subject.len()))), "{pattern} on {subject}");
            assert_eq!(whole(pattern, format!("{subject}Ż")), Ok(None), "{pattern} on {subject}");
        }
    }
}

#[test]
fn syntax_agrees_with_regexec() {
    let pieces: Vec<_> =
        r"a z 0 , ( ) [ [ [^ ] ] { } {1} * + ? | ^ $ . - \ && ~~ ! < # [:alpha:] [:no:] [.-.] [=a=]"
            .split(' ')
            .collect();
    let letters: Vec<_> = r"a a m z 0 , ( ) [ ] { } * ^ - \ & ~ ! < # :".split(' ').collect();
    let mut cache = Cache::default();
    for mut rng in cases() {
        let (pattern, subject) = (sequence(&mut rng, &pieces, 7), sequence(&mut rng, &letters, 5));
        // POSIX leaves both open: glibc refuses an equivalence class in a range, and takes `{\0\,}` for `{0,}`.
        let has = |part: &[u8]| pattern.windows(part.len()).any(|window| window == part);
        if !(has(b"-[=") || has(b"=]-") || has(b"{") && (has(br"\,") || has(br"\0"))) {
            assert_agrees_with_regexec(&mut cache, &pattern, false, &subject);
        }
    }
}

#[test]
fn wide_characters_match_as_their_ascii_twins_do() {
    let widen = |text: &str| text.replace('a', "я").replace('A', "Я").replace('c', "語");
    let mut cache = Cache::default();
    for mut rng in cases().step_by(5) {
        let pattern = any_expression(&mut rng, 2, false) + pick(&mut rng, &["", "$"]);
        let letters = ["a", "a", "b", "c", "A", " "];
        let short = String::from_utf8(sequence(&mut rng, &letters, 9)).unwrap();
        let subject = if rng.bool() { short } else { long_subject(&mut rng, &letters) };
        let offset = |offset| widen(&subject[..offset]).len();
        // Folding would make the `c`, unlike its twin, a capital.
        let fold_case = !subject.contains('c') && rng.bool();
        let narrow = cache.search(&Query { fold_case, ..posix(pattern.as_bytes()) }, subject.as_bytes());
        let expected = narrow.unwrap().map(|groups| {
            groups.iter().map(|span| span.map(|(start, end)| (offset(start), offset(end)))).collect()
        });
        let query = widen(&pattern);
        let wide = cache.search(&Query { fold_case, ..posix(query.as_bytes()) }, widen(&subject).as_bytes());
        assert_eq!(wide.map(spans), Ok(expected), "{pattern} on {subject}");
    }
}

#[test]
fn brackets_list_what_a_pattern_accepts() {
    let brackets =
        ["[[:upper:]]", "[^[:alpha:]]", "[[:space:]語]", "[é-語]", "[^€-\u{d7ff}]", "[😀-😎\u{e000}]"];
    let rules = Rules { encoding: Encoding::Utf8, extended: false, fold_case: false };
    let mut cache = Cache::default();
    for bracket in brackets.map(str::as_bytes) {
        let characters = ('\u{1}'..'\u{20000}').map(|character| String::from(character).into_bytes());
        for subject in characters.chain((0x80..=0xff).map(|byte| vec![byte])) {
            let found = cache.search(&posix(bracket), &subject).unwrap().is_some();
            assert_eq!(Ok(found), rules.matches(bracket, &subject), "{bracket:?} on {subject:?}");
        }
    }
}

#[test]
fn generated_brackets_accept_what_the_pattern_matcher_does() {
    let letter = |rng: &mut Rng| {
        let (low, high) = pick(rng, &[('a', 'z'), ('A', 'Z'), ('À', 'Ȱ'), ('Ά', 'Ԁ')]);
        rng.char(low..=high)
    };
    let mut cache = Cache::default();
    for mut rng in cases().step_by(100) {
        let (one, other, single) = (letter(&mut rng), letter(&mut rng), letter(&mut rng));
        let class = pick(&mut rng, &["", "", "^", "[:lower:]", "^[:upper:]", "[:punct:]"]);
        let bracket = format!("[{class}{}-{}{single}]", one.min(other), one.max(other));
        let (bracket, fold_case) = (bracket.as_bytes(), rng.bool());
        let rules = Rules { encoding: Encoding::Utf8, extended: false, fold_case };
        for character in '\u{1}'..'\u{540}' {
            let verdict = bracket::test(rules, Notation::Regex, bracket, 0, Char(character.into())).unwrap();
            let found =
                cache.search(&Query { fold_case, ..posix(bracket) }, String::from(character).as_bytes());
            assert_eq!(
                found.unwrap().is_some(),
                verdict.accepts,
                "{bracket:?} on {character}, folding {fold_case}"
            );
        }
    }
}

#[test]
fn groups_belong_to_the_longest_match() {
    let groups = |pattern: &str, subject: &str| search(&posix(pattern.as_bytes()), subject).unwrap().unwrap();
    assert_eq!(groups("(a|ab)(c)?", "-abc-"), [Some((1, 4)), Some((1, 3)), Some((3, 4))]);
    assert_eq!(groups("(a)|(ab)", "ab"), [Some((0, 2)), None, Some((0, 2))]);
    assert_eq!(groups("a|(^ab)|(ab$)|(ab)", "éabé"), [Some((2, 4)), None, None, Some((2, 4))]);
    assert_eq!(groups("a(b){0}", "ab"), [Some((0, 1)), None]);
    assert_eq!(groups("(a|ab)(c|bcd)(d*)", "abcd")[1], Some((0, 1)));
}

#[test]
fn newlines_and_stray_bytes_are_ordinary() {
    assert_eq!(whole("a.[^x]b", "a\n\nb"), Ok(Some((0, 4))));
    assert_eq!(whole("^b|a$", "a\nb"), Ok(None));
    assert_eq!(whole("a..b", b"\xffa\xc3\xc3\xa9b"), Ok(Some((1, 6))));
    assert_eq!(search(&posix(b"[\xe0-\xef]\xff"), b"\xc3\xa9\xe9\xff"), Ok(Some(vec![Some((2, 4))])));
    assert_eq!(search(&posix(b"[^[:print:][:cntrl:]\x80-\xff]"), "é"), Ok(None));
}

#[test]
fn quoted_bytes_are_literal() {
    assert_eq!(whole("a\0.\0*\0(\0\\", "ab*(\\ a.*(\\"), Ok(Some((6, 11))));
    assert_eq!(whole("\0[a\0-z]", "m[a-z]"), Ok(Some((1, 6))));
    assert_eq!(whole("\\\0.", "a.\\."), Ok(Some((2, 4))));
}

#[test]
fn quotes_mean_nothing_in_brackets() {
    assert_eq!(whole("[\0^a\0-z]+", "m-^az"), Ok(Some((1, 3))));
}

#[test]
fn errors_name_their_cause() {
    for (pattern, cause) in [
        (r"(a)\1", BACK_REFERENCE),
        ("(a", "unmatched ("),
        ("[a", "unmatched ["),
        ("a|*", "nothing to repeat"),
        ("a{2,1}", "invalid interval"),
        ("[z-a]", "invalid range, class or collating element"),
        ("a\\", "trailing backslash"),
    ] {
        assert_eq!(whole(pattern, "a"), Err(cause), "{pattern}");
    }
}

#[test]
fn perl_flavour_is_regex_lite_as_it_is() {
    assert_eq!(search(&perl(r"(\d+?)|\d+x"), "é12x"), Ok(Some(vec![Some((2, 3)); 2])));
    assert_eq!(search(&Query { fold_case: true, ..perl("(?:é)B") }, "éb"), Ok(Some(vec![Some((0, 3))])));
    assert_eq!(search(&perl("a(?<!b)"), "a"), Err("look-around is not supported"));
    assert_eq!(search(&perl(r"(a)\1"), "a"), Err(BACK_REFERENCE));
    assert_eq!(search(&perl(r"\\1\(?=("), "a"), Err("invalid or too complex"));
}

#[test]
fn explosive_expressions_finish() {
    let run = "a".repeat(200_000);
    assert_eq!(whole("(a*)*b", &run), Ok(None));
    assert_eq!(whole("(a|aa)+(a+)+$", format!("{run}!")), Ok(None));
    assert_eq!(whole("a|a*b", format!("{run}b{run}")), Ok(Some((0, 200_001))));
    assert_eq!(whole("(a?){100}a{100}", &run[..100]), Ok(Some((0, 100))));
}

#[test]
fn limits_hold_on_a_small_stack() {
    let nested = |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    let check = move || {
        assert_eq!(whole(&nested("(b|c?", ")*", 24), "ccab"), Ok(Some((0, 4))));
        assert_eq!(whole(&"(a)".repeat(150), "a".repeat(150)), Ok(Some((0, 150))));
        assert_eq!(search(&perl(&nested("(", ")", 32)), "a").unwrap().unwrap().len(), 33);
        for pattern in [
            nested("(", ")", 100_000),
            nested("(", ")", 10_000),
            nested("", "*", 30_000),
            nested("(", "){255}", 10),
            "(a)".repeat(10_000),
            "(){99999}{99999}".into(),
            "a{99999999999999999999}".into(),
        ] {
            assert_eq!(whole(&pattern, "a"), Err(TOO_COMPLEX));
            assert!(search(&perl(&pattern), "a").is_err());
        }
    };
    std::thread::Builder::new().stack_size(48 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_cache_keeps_within_its_limit() {
    // Few states, many states, many groups, long text, and all three passes.
    let shapes = [
        "a+".into(),
        "a{900}".into(),
        "a{30000}".into(),
        "(a)".repeat(100),
        "(a{200})".repeat(9),
        "[ab]{0}".repeat(300),
        "(a|ab){1,300}".into(),
    ];
    for shape in shapes {
        let (before, mut cache, mut most) = (held_bytes(), Cache::default(), 0);
        for number in 0..70 {
            let pattern = format!("{shape}|x{number}");
            cache.search(&posix(pattern.as_bytes()), b"-ababab-").unwrap();
            most = most.max(held_bytes() - before);
        }
        assert!(most <= CACHE_LIMIT as isize, "{most} bytes for {shape}");
    }
}

#[test]
fn the_cache_spares_a_loop_from_compiling() {
    let mut cache = Cache::default();
    let patterns: Vec<_> = (0..32).map(|number| format!("^([a-z]+)({number})$")).collect();
    let mut held = Vec::with_capacity(2 * patterns.len());
    for pattern in patterns.iter().chain(&patterns) {
        assert_eq!(cache.search(&posix(pattern.as_bytes()), b"-").map(spans), Ok(None));
        held.push(held_bytes());
    }
    let (first_round, second_round) = held.split_at(patterns.len());
    assert!(first_round.is_sorted_by(|before, after| before < after));
    assert!(second_round.iter().all(|bytes| Some(bytes) == first_round.last()));
}
