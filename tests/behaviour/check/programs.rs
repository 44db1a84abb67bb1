//! `--commands`.

use super::*;

const PROGRAM: &str = "\x7fELF";

/// The names that are reported as missing, and those that are optional, for a script beside a few programs.
fn absent(script: &str) -> [String; 2] {
    let script = format!("#!/bin/sh\n{script}\n");
    let mut files = Vec::from(
        ["bin/sh", "bin/busybox", "usr/bin/env", "usr/bin/timeout", "opt/bin/extra"]
            .map(|path| (path, PROGRAM)),
    );
    files.extend([("script", &script[..]), ("lib/functions.sh", "helper() { :; }\n")]);
    let outcome = check_root(&files, &["--commands"], |root| {
        symlink("/bin/busybox", root.join("bin/ls")).unwrap();
        symlink("/usr/bin/cat", root.join("bin/cat")).unwrap();
        symlink("../../../../../../../../bin/true", root.join("bin/outside")).unwrap();
    });
    let text = outcome.stdout_text();
    let names = ["missing", "optional"].map(|state| {
        let label = format!("root/script:2: {state} program: ");
        Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix(&label))).join(" ")
    });
    assert_eq!(outcome.status, Status::Exited((!names[0].is_empty()).into()), "{outcome:?}");
    names
}

#[test]
fn a_constant_name_is_looked_for_inside_the_root() {
    for (script, missing) in [
        ("ls; /bin/ls; cd; sleep 1; helper; own; own() { :; }; $tool; ./local; alias al=ls; al", ""),
        ("cat; outside; /bin/true; x=$(a | b) `c`", "/bin/true a b c cat outside"),
        ("extra", "extra"),
        ("PATH=$PATH:/opt/bin; extra", ""),
        ("f() { command f; }; exec echo; env -i A=$b c; timeout -s 9 5 d; busybox e", "c d echo f"),
        ("trap 'a; b' EXIT; trap - INT; sh -c 'c'; eval 'made() { :; }'; made", "a b c"),
    ] {
        assert_eq!(absent(script), [missing, ""], "{script}");
    }
}

#[test]
fn a_guarded_call_is_optional() {
    for (script, missing, optional) in [
        ("command -v a >/dev/null && a; if type b; then b; else c; fi", "c", "a b"),
        (
            "[ -x /sbin/a ] && a; [ ! -x /sbin/b ] || /sbin/b; [ -x \"$(command -v c)\" ] && c",
            "",
            "/sbin/b a c",
        ),
        ("A=/sbin/a; test -x $A || exit 0; a; b", "", "a b"),
        ("if ! command -v a; then return; fi; a", "", "a"),
        ("command -v a && a; a", "a", "a"),
        ("command -v ls && a; command -v b || b", "a b", ""),
    ] {
        assert_eq!(absent(script), [missing, optional], "{script}");
    }
}

#[test]
fn an_interpreter_is_a_program_too() {
    let files = [("usr/bin/env", PROGRAM), ("a", "#!/usr/bin/perl -w\n"), ("b", "#!/usr/bin/env python3\n")];
    let outcome = check_root(&files, &["--commands"], |_| ());
    let wanted = "root/a:1: missing interpreter: /usr/bin/perl\nroot/b:1: missing interpreter: python3\n";
    assert!(outcome.stdout_text().starts_with(wanted) && outcome.status == Status::Exited(1), "{outcome:?}");
    assert_eq!(check_root(&files, &[], |_| ()).status, Status::Exited(0));
}
