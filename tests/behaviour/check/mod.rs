//! `brackish --check`.
#![cfg(feature = "check")]

mod calls;
mod options;
mod programs;
mod reports;
mod shells;
mod trees;

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use crate::support::{Bed, Outcome, Status, cargo_binary};

/// The static build under test may lack the checker.
fn bed() -> Bed {
    Bed::with_binary(&cargo_binary())
}

fn check_in(bed: &Bed, files: &[(&str, &str)], paths: &[&str], prepare: impl Fn(&Path)) -> Outcome {
    let run = bed.program(bed.applet("brackish")).arg("--check").args(paths);
    for (name, text) in files {
        let path = run.folder().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    prepare(run.folder());
    run.run()
}

/// Checks a folder `root` that holds the files, of which those in a `bin` folder or with `#!` are executable.
fn check_root(files: &[(&str, &str)], options: &[&str], prepare: impl Fn(&Path)) -> Outcome {
    let paths: Vec<_> = files.iter().map(|(path, _)| format!("root/{path}")).collect();
    let files: Vec<_> = paths.iter().zip(files).map(|(path, (_, text))| (&path[..], *text)).collect();
    check_in(&bed(), &files, &[options, &["root"]].concat(), |folder| {
        for (path, _) in files.iter().filter(|(path, text)| path.contains("bin/") || text.starts_with("#!")) {
            fs::set_permissions(folder.join(path), PermissionsExt::from_mode(0o755)).unwrap();
        }
        prepare(&folder.join("root"));
    })
}

/// The report on one file named `s`, without its last line.
fn report(bed: &Bed, script: &str) -> String {
    let outcome = check_in(bed, &[("s", script)], &["s"], |_| ());
    let text = outcome.stdout_text();
    let (report, _) = text.split_once("profile: ").unwrap_or_else(|| panic!("{outcome:?}"));
    assert_eq!(outcome.status, Status::Exited(report.starts_with("s: none").into()), "{outcome:?}");
    report.into()
}

#[track_caller]
fn assert_profile(first_line: &str, profile: &str, commands: &[&str]) {
    let bed = bed();
    for command in commands {
        let report = report(&bed, &format!("{first_line}\n:\n{command}\n"));
        assert!(report.starts_with(&format!("s: {profile}\n")), "{command}: {report}");
        let is_decided_by_name = first_line.contains("bash") && profile == "bash-script";
        assert_eq!(report.contains("s:3: "), profile != "tiny" && !is_decided_by_name, "{command}: {report}");
    }
}

#[test]
fn posix_and_ash_need_only_tiny() {
    let commands = [
        "local a=1; echo ${a:1:2} ${a/b/c} $RANDOM <(:) &>log",
        "[[ $a == b* && 1 -lt 2 ]]",
        "set -euo pipefail -- -B",
        "read -r -p -a line",
        "[ -n \"$BASH_VERSION\" ] && echo {a,b} 'a[1]' $((1 + 2))",
        "[ =~ = \"$1\" ]",
        "help; history() { :; }; help() { history; }",
        "command -v declare; enable",
        "printf '100%%q\\n'; shopt -q globstar",
        "exit 0\n)) a payload",
        "exec wish \"$0\"\nproc a {} {",
        "shopt -s extglob\ncase a in @(a|b)) ;; esac",
    ];
    assert_profile("#!/bin/sh", "tiny", &commands);
}

#[test]
fn each_optional_part_needs_script() {
    let commands = [
        "[[ a =~ b ]]",
        "[ a =~ b ]",
        "a=(1)",
        "a[1]=x",
        "f() { local a=(); }",
        "cat <<E\n${a[@]}\nE",
        ": $((a[1]))",
        "unset 'a[1]'",
        "read -ra words",
        "echo $PIPESTATUS",
        "export TEST_DIALECT=$1",
        "TEST_EXPLAIN=1 test a",
        "set -eB",
        "set -o explain",
        "shopt -s simple_word_eval",
        "trap 'a=(1)' EXIT",
        "case `x` in a) : \"${b:-$(c=(1))}\" ;; esac",
    ];
    assert_profile("#!/bin/sh", "script", &commands);
}

#[test]
fn the_prompts_builtins_need_full() {
    assert_profile("#!/bin/busybox sh", "full", &["history", "fc -l", "help() { :; }; command help"]);
}

#[test]
fn bashs_constructs_need_bash_under_any_name() {
    let commands = [
        "declare -A m",
        "echo ${v^^}",
        "echo ${v@Q}",
        "echo ${!p*}",
        "a |& b",
        ": </dev/tcp/$host/80",
        "readarray lines",
        "read -N 1 c",
        "wait -np id",
        "shopt -s globstar",
        "printf '%-5q' a",
        "f() { local -r b; }",
        "trap : RETURN",
        "[ \"$BASH\" ] || exec bash \"$0\"",
    ];
    assert_profile("#!/bin/ash", "bash-script", &commands);
    assert_profile(
        "#!/usr/bin/env -S bash -e",
        "bash-script",
        &[":", "time a {fd}>f", "enable() { :; }; enable"],
    );
}

#[test]
fn what_is_left_out_runs_nowhere() {
    let commands = ["builtin enable -f a b", "set -r", "fi"];
    assert_profile("#!/bin/bash", "none", &commands);
    assert_profile("#!/bin/sh", "none", &["fi", "echo )"]);
}

#[test]
fn what_is_guarded_or_acts_as_in_its_own_shell_is_only_warned_of() {
    let bed = bed();
    let for_sh = [
        "type -t a",
        "printf -v a b",
        "exec 3>&4-",
        "if [ -n \"$ZSH_VERSION\" ]; then typeset -A a; fi",
        "[ -z \"${BASH_VERSION-}\" ] || shopt -s globstar",
        "if test \"x$BASH\" = x; then :; else echo ${a[1]}; fi",
        "case $BASH_VERSION in 5*) mapfile a;; esac",
        "declare -A a 2>/dev/null || echo old",
        "if (shopt -s lastpipe) >/dev/null 2>&1; then declare a; fi",
        "command -v pushd >/dev/null && pushd /",
        "f() { [[ $BASH_VERSION ]] || return; declare a; }",
    ];
    let for_bash = [
        "shopt -s nonsense",
        "[[ -n $ZSH_VERSION ]] && enable -f a b",
        "enable -f a b 2>&- || :",
        "f() { ls @(a|b); }",
    ];
    for (shell, profile, commands) in [("sh", "tiny", &for_sh[..]), ("bash", "bash-script", &for_bash)] {
        for command in commands {
            let report = report(&bed, &format!("#!/bin/{shell}\n{command}\n"));
            assert!(
                report.starts_with(&format!("s: {profile}\n")) && report.contains("s:2: warning: "),
                "{command}: {report}"
            );
        }
    }
    assert_profile("#!/bin/sh", "tiny", &["[ -n \"$ZSH_VERSION\" ] || return 0\nfor a (b c) print $a"]);
}

#[test]
fn a_guard_covers_only_what_it_guards() {
    let commands = [
        "if [ -n \"$ZSH_VERSION\" ]; then :; else read -a b; fi",
        "[ -n \"$ZSH_VERSION\" ] && setopt x; read -a b",
        "read -a b 2>/dev/null",
        "read -a b || :",
        "command -v ls && read -a b",
        // ash has the first, and cannot parse the second, so no script has a fallback for either.
        "[[ a =~ b ]] 2>/dev/null || :",
        "[ \"$BASH\" ] && a=(1)",
    ];
    assert_profile("#!/bin/sh", "script", &commands);
}

#[test]
fn every_option_of_the_shell_has_a_profile() {
    let bed = bed();
    let listing = bed.script("shopt").run().stdout_text();
    let can_be_set = |name: &&str| !name.starts_with("compat") && *name != "restricted_shell";
    let names: Vec<_> =
        listing.lines().filter_map(|line| line.split_whitespace().next()).filter(can_be_set).collect();
    assert!(names.contains(&"errexit") && names.contains(&"globstar"), "{listing}");
    let script = format!("#!/bin/bash\nshopt -s {}\n", names.join(" "));
    assert_eq!(
        report(&bed, &script),
        "s: bash-script\ns:1: a script for bash needs the bash-script profile\n"
    );
}

#[test]
fn only_the_first_use_of_what_decides_is_listed() {
    let script = "#!/bin/sh -B\na=(1)\nhistory\nif :; then\n  fc\n  history\nfi\n";
    let wanted = "s: full\ns:3: history needs the full profile\ns:5: fc needs the full profile\n";
    assert_eq!(report(&bed(), script), wanted);
    assert_eq!(report(&bed(), "#!/bin/sh -B\n"), "s: script\ns:1: set -B needs the script profile\n");
}

#[test]
fn known_differences_from_ash_are_warned_of() {
    let bed = bed();
    for (command, key) in [
        ("[[ $a == \"b*\" ]]", "warning: a quoted pattern"),
        ("[[ $a =~ '^b' ]]", "warning: quoted text after =~"),
        ("[[ 010 -eq $a ]]", "warning: a number"),
        ("((a++))", "warning: ((...))"),
        ("echo ${#@}", "warning: ${#@}"),
        ("echo ${@%a}", "warning: an edit"),
        ("[[ $(date +%H%M) -ge 701 ]]", "warning: a number"),
        ("[[ a $same a ]]", "warning: this [[ parses only"),
        ("printf %x \"'$c\"", "warning: printf"),
        ("set -e; a=$(b; c)", "warning: set -e"),
    ] {
        let for_sh = report(&bed, &format!("#!/bin/sh\n{command}\n"));
        assert!(for_sh.contains(&format!("\ns:2: {key}")), "{command}: {for_sh}");
        assert!(!report(&bed, &format!("#!/bin/bash\n{command}\n")).contains("warning"), "{command}");
    }
}

#[test]
fn it_says_what_it_cannot_see_and_runs_nothing() {
    let script = "eval 'a=(1)'\n. \"$lib\"\necho ${(z)a} $(touch ran) >ran\ncat <<E\n";
    let bed = bed();
    let folder = std::cell::OnceCell::new();
    let outcome = check_in(&bed, &[("s", script)], &["s"], |path| _ = folder.set(path.to_owned()));
    let wanted = "s: tiny\n\
        s:1: note: cannot see into eval\n\
        s:2: note: cannot see into the file that is read here\n\
        s:3: warning: ${(z)a} is an error if it is reached\n\
        s:4: warning: here-document reaches the end of the file, expected E\n\
        unseen: 1 call and 1 sourced file; --strict lists them\n\
        profile: tiny\n";
    assert_eq!((outcome.stdout_text().as_str(), outcome.status), (wanted, Status::Exited(0)));
    assert!(!folder.get().unwrap().join("ran").exists());
}

#[test]
fn a_file_is_read_as_the_shell_reads_it() {
    let bed = bed();
    assert_eq!(report(&bed, "\u{feff}if :; then\r\n:\r\nfi\r\n"), "s: tiny\n");
    assert!(report(&bed, "#!/bin/sh\r\n").contains("s:1: warning: the #! line ends in CR"));
    assert_eq!(report(&bed, "#!/bin/sh\r:\r"), "s: none\ns:1: lines end in CR alone\n");
    assert_eq!(report(&bed, "\x7fELF\x02"), "s: none\ns:1: the file is binary or UTF-16\n");
    for script in ["for a in b; { :; }", "eval a=(b c)", "[[ -R a ]]"] {
        assert!(report(&bed, script).starts_with("s: bash-script\n"), "{script}");
    }
    assert!(report(&bed, &"$(".repeat(100_000)).contains("nested too deeply"));
    assert_eq!(report(&bed, "#!/usr/bin/perl\n"), "s: skipped: not for sh, ash or bash\n");
}

#[test]
fn a_root_is_walked_by_first_lines_and_by_what_they_read() {
    let files = [
        ("root/etc/init.d/a", "#!/bin/sh /etc/rc.common\n. /lib/functions.sh\n"),
        ("root/etc/b\nprofile: tiny", "#! /bin/sh\n. /etc/init.d/a\n"),
        ("root/usr/lib/functions.sh", "f() { a=(1); }\n. /lib/functions.sh\n"),
        ("root/usr/lib/unread", "declare a\n"),
        ("root/bin/other", "#!/usr/bin/python3\ncoproc\n"),
        ("outside/c", "#!/bin/bash\n"),
    ];
    let outcome = check_in(&bed(), &files, &["root/"], |folder| {
        symlink("../outside", folder.join("root/link")).unwrap();
        symlink("/dev/zero", folder.join("root/zero")).unwrap();
    });
    let wanted = "$'root/etc/b\\nprofile: tiny': tiny\n\
        root/etc/init.d/a: tiny\n\
        root/usr/lib/functions.sh: script\n\
        root/usr/lib/functions.sh:1: an array needs the script profile\n\
        unseen: 0 calls and 1 sourced file; --strict lists them\n\
        profile: script\n";
    assert_eq!((outcome.stdout_text().as_str(), outcome.status), (wanted, Status::Exited(0)));
}

#[test]
fn the_last_line_and_the_status_sum_it_up() {
    let bed = bed();
    let files = [("a", "#!/bin/bash\nenable -f a b\n"), ("b", "a=(1)\n"), ("locked/c", ""), ("empty/d", "")];
    let lock =
        |folder: &Path| fs::set_permissions(folder.join("locked"), PermissionsExt::from_mode(0o000)).unwrap();
    for (paths, last_line, status, message) in [
        (&["a", "b"][..], "profile: none (1 script cannot run; the rest need script)", 1, ""),
        (&["empty"], "profile: test (no script was found)", 0, ""),
        (&["missing", "b"], "profile: script", 2, "brackish: missing: "),
        (&["b", "locked"], "profile: script", 2, "brackish: locked: "),
        (&[], "", 2, "Usage"),
    ] {
        let outcome = check_in(&bed, &files, paths, lock);
        assert_eq!(outcome.stdout_text().lines().last().unwrap_or(""), last_line);
        assert_eq!(outcome.status, Status::Exited(status));
        assert!(outcome.stderr_text().starts_with(message), "{outcome:?}");
    }
}
