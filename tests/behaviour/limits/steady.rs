//! Long loops hold steady in memory and descriptors.

use super::*;

/// Allows for a table that doubles once. A leak of one block in each round is several times this.
const SLACK_KIB: u64 = 512;

const MEASURE: &str = r#"measure() {
    while read -r key size _ && [ "$key" != RssAnon: ]; do :; done </proc/$$/status
    set -- /proc/$$/fd/*
    [ $i = $last ] && echo "$size $#"
}"#;

/// Compares the shell after a tenth of the rounds and after all of them.
fn check_steady(rounds: u32, body: &str) {
    let run = format!("run() {{ last=$1; while [ $((i += 1)) -lt $last ]; do {body}\ndone; measure; }}");
    let script = format!("{MEASURE}\n{run}\nrun {}; run {rounds}", rounds / 10);
    let outcome = confined(Bed::new().script(script), USUAL_STACK);
    let figures: Vec<u64> =
        outcome.stdout_text().split_whitespace().map(|text| text.parse().unwrap()).collect();
    let &[early_kib, early_descriptors, late_kib, late_descriptors] = &figures[..] else {
        panic!("{outcome:?}")
    };
    assert!(outcome.stderr.is_empty(), "{outcome:?}");
    assert_eq!(early_descriptors, late_descriptors);
    assert!(late_kib <= early_kib + SLACK_KIB, "grew from {early_kib} KiB to {late_kib} KiB");
}

#[test]
fn a_million_rounds_of_eval_substitution_and_unset() {
    check_steady(1_000_000, r#"eval "v$i=\$(echo $i)"; unset v$i"#);
}

#[test]
fn functions_aliases_arrays_and_traps_that_come_and_go() {
    let body = r#"eval "f$i() { local l$i=1; }"; f$i; unset -f f$i; alias a$i=x; unalias a$i
        a[i]=$i; unset "a[$i]"; trap ": $i" USR1; set -- $i $i; : $((n$i + 1)); t=$i command :"#;
    check_steady(100_000, body);
}

#[test]
fn redirections_regexes_and_errors() {
    let body = r#"read -r v <<<$i; . /dev/null; [[ $i =~ ^($i)$ ]]
        { command eval 'if $i' || true <missing || command eval ': ${u?}' || :; } 2>/dev/null"#;
    check_steady(40_000, body);
}

#[test]
fn processes() {
    check_steady(1000, "v=$(umask); { :; } | read -r v; read -r v < <(echo x)");
}

/// Nothing waits for these jobs. Their statuses are kept, at a few bytes each.
#[test]
fn many_background_jobs() {
    check_steady(10_000, ": &");
}
