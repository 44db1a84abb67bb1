//! The shell that runs a script today, and the build that is to run it.

use super::*;

/// What the checker looks for in bash's file.
const BASH: &str = "\x7fELF GNU bash, version %s (%s)";
/// A brackish from before builds had a mark.
const EARLY: &str = "\x7fELF Usage: brackish APPLET brackish 0.1.0 and more text";

/// The file of a `tiny`, whose mark later checkers must still read.
fn write_tiny(path: &Path) {
    fs::write(path, b"\x7fELF Usage: brackish APPLET brackish 0.1.0\xff\x01\x00").unwrap();
}

#[track_caller]
fn assert_report(outcome: &Outcome, status: i32, line: &str) {
    assert!(
        outcome.status == Status::Exited(status as _) && outcome.stdout_text().contains(line),
        "{outcome:?}"
    );
}

#[test]
fn a_stated_build_fails_the_lines_that_need_more() {
    let bed = bed();
    for (command, enough, too_little, cause) in [
        ("a=(1)", "tiny+regex", "tiny+braces", "s:2: the build tiny+braces lacks arrays"),
        ("[[ a =~ b ]]", "sh", "tiny+arrays", "s:2: the build tiny+arrays lacks regex"),
        ("set -B", "tiny+word-eval", "tiny", "s:2: the build tiny lacks braces"),
        ("history", "bash-script", "script", "s:2: the build script lacks editor"),
        ("declare a", "bash+check", "edit", "s:2: the build full lacks bash-script"),
        ("[[ a == 'a*' ]]", "tiny+ash_compat", "bash", "s:2: the build bash lacks ash_compat"),
        (":", "test+editor", "sys", "s:1: the build test has no shell"),
    ] {
        let script = format!("#!/bin/sh\n{command}\n");
        let check = |build| check_in(&bed, &[("s", &script)], &["--profile", build, "s"], |_| ());
        assert_report(&check(enough), 0, "profile: ");
        assert_report(&check(too_little), 1, cause);
    }
}

#[test]
fn every_format_has_the_line_that_needs_more() {
    for (format, line) in [
        ("short", "cannot run: the build tiny lacks arrays (1 script)\n  root/init:2\n"),
        ("json", "\"unmet\""),
    ] {
        let outcome =
            check_root(&[("init", "#!/bin/sh\na=(1)\n")], &["--profile=tiny", "--format", format], |_| ());
        assert_report(&outcome, 1, line);
    }
}

#[test]
fn a_build_that_does_not_exist_is_refused() {
    for (build, cause) in [
        ("huge", "a profile is"),
        ("", "a profile is"),
        ("arrays", "a profile is"),
        ("tiny+", "a feature is"),
    ] {
        let outcome = check_in(&bed(), &[("s", ":")], &["--profile", build, "s"], |_| ());
        assert!(outcome.status == Status::Exited(2) && outcome.stderr_text().contains(cause), "{outcome:?}");
    }
}

#[test]
fn a_script_is_held_to_the_brackish_that_runs_it() {
    let check = |script, options: &[&str], bash: Option<&str>| {
        let mut files = vec![("init", script), ("bin/sh", "")];
        files.extend(bash.map(|text| ("bin/bash", text)));
        check_root(&files, options, |root| write_tiny(&root.join("bin/sh")))
    };
    assert_report(&check("#!/bin/sh\na=(1)\n", &[], Some(BASH)), 1, "init:2: the build tiny lacks arrays");
    assert_report(&check("#!/bin/sh\na=(1)\n", &["--profile", "script"], None), 0, "profile: script");
    assert_report(&check("#!/bin/sh\n[[ a == 'a*' ]]\n", &[], None), 0, "needs ash_compat");
    for script in ["#!/usr/bin/env bash\na=(1)\n", "#!/bin/sh\nexec bash \"$0\"\n"] {
        assert_report(&check(script, &[], Some(BASH)), 0, "profile: bash-script");
        assert_report(&check(script, &[], None), 1, "the build tiny lacks bash-script");
    }
}

#[test]
fn a_shell_behind_env_is_the_first_on_the_path() {
    let files = [
        ("init", "#!/usr/bin/env bash\n"),
        ("bin/bash", BASH),
        ("opt/bash", BASH),
        ("usr/local/bin/bash", ""),
    ];
    let check = |options| check_root(&files, options, |root| write_tiny(&root.join("usr/local/bin/bash")));
    assert_report(&check(&[]), 1, "the build tiny lacks bash-script");
    assert_report(&check(&["--path=/opt:/usr/local/bin"]), 0, "profile: bash-script");
}

#[test]
fn a_brackish_without_a_mark_gets_a_note() {
    let outcome = check_root(&[("init", "#!/bin/sh\na=(1)\n"), ("bin/sh", EARLY)], &["--short"], |_| ());
    assert_report(&outcome, 0, "root/bin/sh: note: the build of this brackish is unknown");
}

#[test]
fn the_checker_finds_its_own_mark_and_not_what_it_searches_for() {
    let files = [("init", "#!/bin/bash\n"), ("bin/sh", "")];
    let outcome = check_root(&files, &[], |root| _ = fs::copy(cargo_binary(), root.join("bin/sh")).unwrap());
    assert_eq!(
        outcome.stdout_text(),
        "root/init: bash-script\nroot/init:1: a script for bash needs the bash-script profile\nprofile: bash-script\n"
    );
}

fn check_under(sh: &str, command: &str, options: &[&str]) -> Outcome {
    check_root(&[("a", &format!("#!/bin/sh\n{command}\n")), ("bin/sh", sh)], options, |_| ())
}

#[test]
fn what_only_the_name_bash_gives_is_found_where_sh_is_bash() {
    for (command, subject) in [
        ("mkdir /a/{b,\"$c\"}", "brace expansion"),
        ("for i in {1..3}; do :; done", "brace expansion"),
        ("[ $UID = 0 ]", "$UID"),
        (": $((UID + 1))", "$UID"),
        ("SECONDS=0; echo $((SECONDS))", "$SECONDS"),
        ("cd \"${BASH_SOURCE%/*}\"", "$BASH_SOURCE"),
        ("mkdir a && cd $_", "$_"),
        ("case $OSTYPE in *) esac", "$OSTYPE"),
        ("echo $\"a\"", "$\"...\""),
        ("echo \"$[1 + 1]\"", "$[...]"),
        ("exec {fd}>file", "{name}>file"),
        ("time a | b", "the reserved word time"),
        ("echo ~+/a", "~+ or ~-"),
        ("echo ${!#}", "${!#} or ${!?}"),
        ("echo \"${v/a/&&}\"", "& in a replacement"),
        ("echo -e '\\u0041'", "the escape \\u, \\U or \\E"),
        (r"echo -n -Ee '\E[0m'", r"the escape \u, \U or \E"),
        (r"printf -- '\u0041'", r"the escape \u, \U or \E"),
        (r"printf %b '\u0041'", r"the escape \u, \U or \E"),
        ("GLOBIGNORE=a", "GLOBIGNORE"),
        ("complete -r", "complete"),
    ] {
        let line = format!("root/a:2: {subject} needs the bash-script profile, and bash on the #! line");
        assert_report(&check_under(BASH, command, &[]), 0, &line);
        let report = check_under("\x7fELF", command, &[]).stdout_text();
        let lines = report.lines().filter(|line| !line.starts_with("unseen: "));
        assert_eq!(Vec::from_iter(lines), ["root/a: tiny", "profile: tiny"]);
    }
    assert_report(&check_under(BASH, "echo $UID", &["--profile=bash"]), 1, "only with bash on the #! line");
}

#[test]
fn what_acts_alike_in_both_is_no_finding() {
    let alike = r#"find -exec a {} \; '{a,b}' "{1..3}" {a} {a..} a$ "a$" '$"a"' '$[' $'a'"b" $(a)"b" "a\
b"; v={a,b}; case a in {a,b}) esac; echo ${UID:-0} '\u' "${v/a/\&}"; OSTYPE=a; echo $OSTYPE
echo -eE '\u0041'; echo a -e '\u0041'; printf %s '\u0041'"#;
    assert_eq!(check_under(BASH, alike, &[]).stdout_text(), "root/a: tiny\nprofile: tiny\n");
    assert_report(&check_under(BASH, "set -B; echo {a,b}", &["--profile=tiny+braces"]), 0, "profile: script");
    assert_report(&check_under(BASH, "[ \"$BASH_VERSION\" ] && echo $UID", &[]), 0, "profile: tiny");
}

#[test]
fn bash_is_known_by_its_name_too() {
    for name in ["bash.bash", "bash-static"] {
        let files = [("a", "#!/bin/sh\necho $UID\n"), (&format!("bin/{name}")[..], "\x7fELF")];
        let outcome = check_root(&files, &[], |root| symlink(name, root.join("bin/sh")).unwrap());
        assert_report(&outcome, 0, "root/a:2: $UID needs");
    }
}

#[test]
fn musls_escapes_in_a_regex_need_ash_compat() {
    let bed = bed();
    for (command, is_needed) in [
        (r"[[ $a =~ '\d' ]]", true),
        (r"r='^\x41\t'; [[ $a =~ $r ]]", true),
        (r"r='\\d\w'; [[ $a =~ $r ]]", false),
        (r"[[ $a =~ \d ]]", false),
    ] {
        let report = report(&bed, &format!("#!/bin/sh\n{command}\n"));
        assert_eq!(report.contains("needs ash_compat"), is_needed, "{command}: {report}");
    }
}

#[test]
fn what_follows_a_handover_to_another_interpreter_is_not_read() {
    let starts = [
        "eval 'exec perl -x -S $0 ${1+\"$@\"}'\n  if 0;\nsub a {",
        "eval \"exec perl -S $0 $*\" if $running_under_some_shell;\nsub a { (",
        "eval '(exit $?0)' && eval 'exec perl \"$0\"'\n  & eval 'exec perl \"$0\" $argv:q'\n  if 0;",
        "# \\\nexec tclsh \"$0\" \"$@\"\nif {1} {",
    ];
    let bed = bed();
    for start in starts {
        assert!(report(&bed, &format!("#!/bin/sh\n{start}\n")).starts_with("s: tiny\n"), "{start}");
    }
    assert_profile("#!/bin/sh", "none", &["[ \"$1\" ] && eval 'exec a'; fi"]);
    assert!(report(&bed, "#!/bin/sh\neval 'exec 3>&1'\nfi\n").starts_with("s: none\n"));
}

#[test]
fn a_guarded_loadable_builtin_is_no_failure() {
    let guarded = [
        "enable -f a a 2>/dev/null || :",
        "if enable -f a a; then :; fi",
        "[ -e /usr/lib/bash/sleep ] && enable -f /usr/lib/bash/sleep sleep",
    ];
    let bed = bed();
    for command in guarded {
        assert!(
            report(&bed, &format!("#!/bin/bash\n{command}\n")).starts_with("s: bash-script\n"),
            "{command}"
        );
    }
    assert_profile(
        "#!/bin/bash",
        "none",
        &["[ -x /bin/a ] && enable -f a a", ": {a[$(enable -f a a)]}>file"],
    );
}
