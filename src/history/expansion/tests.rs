use super::*;
use crate::testing::generate::{cases, sequence};
use alloc::format;
use alloc::string::String;

const EARLIER: [&str; 4] = [
    "cat /usr/lib/a.tar.gz x.d/y",
    "ls",
    r#"a 2>&1 b>>c|d&&e $(f g) <(h i) "j k"l;m 3<&- @(n|o p) <<<q"#,
    "foo one 't w' two; four o",
];

struct Earlier;

impl Events for Earlier {
    fn back(&self, count: usize) -> Option<&[u8]> {
        EARLIER.get(EARLIER.len().checked_sub(count)?).map(|event| event.as_bytes())
    }

    fn numbered(&self, number: usize) -> Option<&[u8]> {
        EARLIER.get(number.checked_sub(1)?).map(|event| event.as_bytes())
    }
}

const USUAL: Syntax =
    Syntax { characters: Syntax::USUAL_CHARACTERS, has_patterns: false, spares_strings: false };

/// The line, or the message.
fn expanded(expander: &mut Expander, line: &str, syntax: Syntax) -> String {
    let mut out = Bytes::new();
    match expander.expand(line.as_bytes(), &Earlier, syntax, &mut out) {
        Ok(_) => String::from_utf8_lossy(&out).into(),
        Err(fault) => format!("{}: {}", String::from_utf8_lossy(&fault.subject), fault.cause),
    }
}

/// What bash 5.2 makes of each line at its prompt.
#[rustfmt::skip]
const AS_IN_BASH: &[(&str, &str)] = &[
    ("echo !!", "echo foo one 't w' two; four o"),
    ("echo !$ !^ !* !:0", "echo o one one 't w' two ; four o foo"),
    ("echo !:2-3 !:-2 !:2* !:2- !-1:$", "echo 't w' two foo one 't w' 't w' two ; four o 't w' two ; four o"),
    ("echo !:9", ":9: bad word specifier"),
    ("echo !:3-2", ":3-2: bad word specifier"),
    ("echo !:7*", ":7*: bad word specifier"),
    ("echo !:8*", ":8*: bad word specifier"),
    ("echo !!:$-", "echo o-"),
    ("echo !!:0-", "echo foo one 't w' two ; four"),
    ("echo !!:^-$ !!:2-^ ", ":2-^: bad word specifier"),
    ("echo !!-2 !!*", "echo foo one 't w' one 't w' two ; four o"),
    ("echo !-", "!-: event not found"),
    ("echo !1 !1:1 !-2 !2$", r#"echo cat /usr/lib/a.tar.gz x.d/y /usr/lib/a.tar.gz a 2>&1 b>>c|d&&e $(f g) <(h i) "j k"l;m 3<&- @(n|o p) <<<q ls"#),
    ("echo !99", "!99: event not found"),
    ("echo !-99", "!-99: event not found"),
    ("echo !0", "!0: event not found"),
    (r#"echo !ca:1 !ca;x !ca|y "!ca" '!ca' \!ca"#, r#"echo /usr/lib/a.tar.gz cat /usr/lib/a.tar.gz x.d/y;x cat /usr/lib/a.tar.gz x.d/y|y "cat /usr/lib/a.tar.gz x.d/y" '!ca' \!ca"#),
    (r#"echo !ca"x""#, r#"!ca"x": event not found"#),
    (r#"echo "!ca x""#, r#"echo "cat /usr/lib/a.tar.gz x.d/y x""#),
    ("echo !ca-2 !ca$ !ca* !ca^", "echo cat /usr/lib/a.tar.gz x.d/y x.d/y /usr/lib/a.tar.gz x.d/y /usr/lib/a.tar.gz"),
    ("echo !?two? !% !?two?% !??:0", "echo foo one 't w' two; four o two two foo"),
    ("echo !?a.t", "echo cat /usr/lib/a.tar.gz x.d/y"),
    ("echo !?nope? x", "!?nope?: event not found"),
    (r#"echo ! != !(x) "a!" a!"#, "!: event not found"),
    ("echo !;x", "!: event not found"),
    ("echo !&", "!: event not found"),
    ("echo !)", "!: event not found"),
    (r#"echo "!" "!'" "x'!!'""#, "!': event not found"),
    (r#"echo $!! "$!x""#, r#"echo $!! "$!x""#),
    ("echo a # !!", "echo a # !!"),
    ("echo a#!!", "echo a#foo one 't w' two; four o"),
    ("echo !#", "echo echo "),
    ("echo a b !#:1 !#$", "echo a b a a"),
    ("echo !1:1:h !1:1:t !1:1:r !1:1:e !1:0:h !1:0:t !1:0:e !1:0:r !1:1:r:r:r !1:1:h:h:h:h", "echo /usr/lib a.tar.gz /usr/lib/a.tar .gz cat cat cat cat /usr/lib/a "),
    ("echo !1:2:r !1:2:e !1:2:h", "echo x .d/y x.d"),
    ("echo !1:q !1:x", "echo 'cat /usr/lib/a.tar.gz x.d/y' 'cat' '/usr/lib/a.tar.gz' 'x.d/y'"),
    ("echo !!:q", r"echo 'foo one '\''t w'\'' two; four o'"),
    ("echo !!:x", r"echo 'foo' 'one' ''\''t' 'w'\''' 'two;' 'four' 'o'"),
    (r"echo !!:s/o/0/ !!:gs/o/[&]/ !!:Gs/o/\&/ !!:& !!:g&", "echo f0o one 't w' two; four o f[o][o] [o]ne 't w' tw[o]; f[o]ur [o] f&o &ne 't w' tw&; f&ur & f&o one 't w' two; four o f&& &ne 't w' tw&; f&ur &"),
    ("echo !!:s/zz/y/", ":s/zz/y/: substitution failed"),
    ("echo !!:s//y/", ":s//y/: no previous substitution"),
    ("echo !!:s/o", "echo fo one 't w' two; four o"),
    (r"echo !!:s/one/a\/b", "echo foo a/b 't w' two; four o"),
    ("echo !!:s,one,,x", "echo foo  't w' two; four ox"),
    ("echo !!:z", "z: unrecognized history modifier"),
    ("echo !!:", ": unrecognized history modifier"),
    ("echo !!: x", " : unrecognized history modifier"),
    ("echo !!:p", "echo foo one 't w' two; four o"),
    ("echo !!:&", ":&: no previous substitution"),
    ("^one^uno", "foo uno 't w' two; four o"),
    ("^one^uno^ more", "foo uno 't w' two; four o more"),
    ("^one", "foo  't w' two; four o"),
    ("^zz^y", ":s^zz^y: substitution failed"),
    ("^one^uno^:s/two/dos/", "foo uno 't w' dos; four o"),
    (r#"echo `echo !!` $(echo '!!') "$(echo '!!')" "#, r#"echo `echo foo one 't w' two; four o` $(echo '!!') "$(echo '!!')" "#),
    ("echo !3:1 / !3:2 / !3:3 / !3:4 / !3:5 / !3:6 / !3:7 / !3:8 / !3:9 / !3:10 / !3:11 / !3:12 / !3:13 / !3:14", r#"echo 2>&1 / b / >> / c / | / d / && / e / $(f g) / <(h i) / "j k"l / ; / m / 3<&-"#),
    ("echo !3:*", r#"echo 2>&1 b >> c | d && e $(f g) <(h i) "j k"l ; m 3<&- @(n|o p) <<< q"#),
    ("echo !2:* / !2:$ / !2:0*", "echo  / ls / ls"),
    ("echo !2:^", ":^: bad word specifier"),
    ("echo !2:0-", "echo "),
    ("echo !{ca}", "!{ca}: event not found"),
    ("echo !:s/o/x/", "echo fxo one 't w' two; four o"),
    ("echo !:h", "echo foo one 't w' two; four o"),
    (r#"echo "\!!" \\!!"#, r#"echo "\!!" \\!!"#),
    ("echo !1x !-1x !-x", "!-x: event not found"),
    ("echo !ca<x !ca>x !ca(x)", "echo cat /usr/lib/a.tar.gz x.d/y<x cat /usr/lib/a.tar.gz x.d/y>x cat /usr/lib/a.tar.gz x.d/y(x)"),
    ("echo !!:gt !!:as/o/0/", "echo foo one 't w' two; four o f00 0ne 't w' tw0; f0ur 0"),
    ("echo !!:s", "echo foo one 't w' two; four o"),
    (r"echo !!:1:s/o/&&\n/", r"echo oo\nne"),
    ("echo ${!x}", "echo ${!x}"),
    ("echo [!ca", "echo [cat /usr/lib/a.tar.gz x.d/y"),
    ("echo ${x:-!!}", "echo ${x:-foo one 't w' two; four o}"),
    ("echo $! $!! !$", "echo $! $!! o"),
    (r#"echo "a!" != !$"#, r#"echo "a!" != o"#),
    (r#"echo "x'!$'""#, r#"echo "x'o'""#),
    (r##"echo 'a' "#" !$"##, r##"echo 'a' "#" o"##),
    (r#"echo "a #!$""#, r#"echo "a #o""#),
    ("echo a;#!$", "echo a;#!$"),
    (r#"echo "\!!" !$"#, r#"echo "\!!" o"#),
    (r"echo \\!$", r"echo \\!$"),
    ("echo !1x", "echo cat /usr/lib/a.tar.gz x.d/yx"),
    ("echo !!:2-^", ":2-^: bad word specifier"),
    ("echo !!:1-^", "echo one"),
    ("echo !!:5-", "echo four"),
    ("echo !!:6-", "echo "),
    ("echo !!:6*", "echo o"),
    ("echo !%", "echo "),
    ("echo !?w't?%", "!?w't?: event not found"),
    ("echo !?t w?%", "echo 't w'"),
    ("echo !?o?%", "echo o"),
    ("echo !!:-", "echo foo one 't w' two ; four"),
    ("echo !!-", "echo foo one 't w' two ; four"),
    ("echo !!:-$", "echo foo one 't w' two ; four o"),
    ("echo !!:q:x", r"echo 'foo' 'one' ''\''t' 'w'\''' 'two;' 'four' 'o'"),
    ("echo !!:q:s/o/x/", r"echo 'fxo one '\''t w'\'' two; four o'"),
    ("echo !!:G", ": unrecognized history modifier"),
    ("echo !!:gs/o", "echo f ne 't w' tw; fur "),
    ("echo !!:Gs/w/1 2/", "echo foo one 't 1 2' t1 2o; four o"),
    ("echo !?one?:s//X/", "echo foo X 't w' two; four o"),
    ("echo !ca'x'", "!ca'x': event not found"),
    (r#"echo "!ca'x'""#, "!ca'x': event not found"),
    ("echo !ca`x`", "!ca`x`: event not found"),
    ("echo !ca%", "echo "),
    ("echo !l:0:q!$", "echo 'ls'o"),
    ("echo !2:1*", ":1*: bad word specifier"),
    ("echo !2:1-", ":1-: bad word specifier"),
    ("echo $((!1)) $((!x))", "!x: event not found"),
    (r#"echo "$(echo "!$")" "$(echo '!$')" '!$'"#, r#"echo "$(echo "o")" "$(echo '!$')" '!$'"#),
    ("echo !!:$:h !1:$:t", "echo o y"),
    (" ^one^uno", " ^one^uno"),
    ("^^x", ":s^^x: no previous substitution"),
    (r"echo !!:s/\//x/", r":s/\//x/: substitution failed"),
    ("echo !:-1", "echo foo one"),
    ("echo !^-2", "echo one 't w'"),
    ("echo !*:q", r"echo 'one '\''t w'\'' two ; four o'"),
    (r"echo !$:s/o/&\&\\/", r"echo o&\/"),
    ("echo !#:0 !#:1", "echo echo echo"),
];

#[test]
fn a_line_expands_as_in_bash() {
    let mut wrong = String::new();
    for (line, wanted) in AS_IN_BASH {
        let found = expanded(&mut Expander::default(), &format!("{line}\n"), USUAL);
        if found.strip_suffix('\n').unwrap_or(&found) != *wanted {
            wrong += &format!("{line}\n  gives {found}\n  not   {wanted}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

/// bash spares these only on a line that has no reference.
#[test]
fn syntax_is_spared_beside_a_reference() {
    assert_eq!(expanded(&mut Expander::default(), "${!x} [!c] !$", USUAL), "${!x} [!c] o");
}

#[test]
fn settings_change_what_starts_a_reference() {
    for (syntax, line, wanted) in [
        (Syntax { has_patterns: true, ..USUAL }, "!(a) !$", "!(a) o"),
        (Syntax { spares_strings: true, ..USUAL }, r#""!$" !$"#, r#""!$" o"#),
        (Syntax { characters: b"@,%", ..USUAL }, "!$ @@:0 # @$ % @$", "!$ foo # o % @$"),
        (Syntax { characters: b"@,", ..USUAL }, ",one,1,:h", "foo 1 't w' two; four o"),
        (Syntax { characters: b"", ..USUAL }, "!!", "!!"),
    ] {
        assert_eq!(expanded(&mut Expander::default(), line, syntax), wanted);
    }
}

#[test]
fn quotes_stay_open_from_line_to_line() {
    let mut expander = Expander::default();
    assert_eq!(expanded(&mut expander, "echo '\n", USUAL), "echo '\n");
    assert_eq!(expanded(&mut expander, "^a !$' !$ '\n", USUAL), "^a !$' o '\n");
    expander.begin_command();
    assert_eq!(expanded(&mut expander, "!$", USUAL), "o");
}

#[test]
fn growth_is_limited() {
    let is_refused = |line: &str| expanded(&mut Expander::default(), line, USUAL).ends_with("is too long");
    assert!(!is_refused(&"!$ ".repeat(MOST_REFERENCES)));
    assert!(is_refused(&"!$ ".repeat(MOST_REFERENCES + 1)));
    assert!(!is_refused(&format!("x{}", "!#".repeat(19))));
    assert!(is_refused(&format!("x{}", "!#".repeat(21))));
    assert!(is_refused(&format!("!!{}", ":gs/o/&&&&/".repeat(20))));
}

#[test]
fn a_line_is_changed_only_if_that_is_said() {
    let pieces = [
        "!", "!", ":", "^", "$", "*", "-", "?", "#", "%", "1", "9", "s", "g", "&", "/", "o", "x", "'", "\"",
        "\\", "(", " ", "\n",
    ];
    for mut rng in cases() {
        let (line, mut out) = (sequence(&mut rng, &pieces, 12), Bytes::new());
        match Expander::default().expand(&line, &Earlier, USUAL, &mut out) {
            Ok(Outcome::Unchanged) => assert_eq!(*out, *line),
            Ok(_) => assert!(line.contains(&b'!') || line.starts_with(b"^")),
            Err(_) => {}
        }
    }
}
