//! Patterns and regular expressions that take a backtracking matcher longer than the universe has lasted.

use super::*;

fn with_subject(length: usize, command: &str) -> String {
    format!("shopt -s extglob\nv={}\n{command}", "a".repeat(length))
}

#[test]
fn plain_patterns() {
    let (mut trial, stars) = (Trial::new(), "*a".repeat(50) + "*b");
    trial.check(with_subject(10_000, &format!("case $v in {stars}) ;; *) echo no; esac")), Prints("no"));
    for operator in ["#", "##", "%", "%%", "/", "//"] {
        trial.check(
            with_subject(10_000, &format!("v=${{v{operator}{stars}}}; echo ${{#v}}")),
            Prints("10000"),
        );
    }
    trial.check(with_subject(250, &format!(": >$v; set -- {stars}; echo ${{#1}}")), Prints("102"));
    trial.check(with_subject(1, &format!("[[ a == {} ]] && echo yes", "*".repeat(100_000))), Prints("yes"));
    for piece in ["[", "[[:", "[[.", "[!"] {
        trial.check(
            format!("p='{}'; echo $p >/dev/null; [[ $p == $p ]]; echo ended", piece.repeat(2000)),
            Prints("ended"),
        );
    }
}

#[test]
fn extended_patterns() {
    let mut trial = Trial::new();
    let (optional, starred) = ("?(a)".repeat(100) + "b", "*(".repeat(20) + "a" + &")".repeat(20) + "b");
    for pattern in
        ["*(*(a))b", "+(a|aa)b", "+(+(a)|+(a))b", "!(!(!(!(*a))))b", "*(!(b))b", &optional, &starred]
    {
        trial.check(with_subject(200, &format!("[[ $v == {pattern} ]] || echo no")), Prints("no"));
        trial.check(with_subject(100, &format!("v=${{v//{pattern}}}; echo ${{#v}}")), Prints("100"));
    }
    trial.check(with_subject(100_000, "[[ $v == +(a|b) ]] && echo yes"), Prints("yes"));
}

#[test]
fn regular_expressions() {
    let mut trial = Trial::new();
    for regex in ["(a*)*b", "(a|aa)+b", "^(a+)+b$", "(.*)(.*)(.*)(.*)(.*)b", "(a?){30}a{30}b"] {
        trial.check(with_subject(10_000, &format!("[[ $v =~ {regex} ]] || echo $?")), Prints("1"));
    }
    trial.check(with_subject(100_000, "[[ ${v}b =~ (a|aa)*|a*b ]]; echo ${#BASH_REMATCH}"), Prints("100001"));
}

#[test]
fn a_compiled_expression_has_a_size_limit() {
    let mut trial = Trial::new();
    let (groups, bracket) = ("(a?)".repeat(5000), format!("[{}]", "a-b".repeat(10_000)));
    for regex in ["((a{255}){255}){255}", "a{255}{255}{255}{255}", &groups, &bracket, &"a?".repeat(100_000)] {
        trial.check(format!("r='{regex}'; [[ a =~ $r ]]"), Refuses("too large"));
    }
    trial.check("[[ a =~ a{99999999999999999999} ]]", Refuses("too large"));
    trial.check("[[ a =~ (((){255}){255}){255}{255} ]]", PrintsOrRefuses("", "too large"));
}
