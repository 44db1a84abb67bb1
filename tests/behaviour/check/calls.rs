//! Calls that are not a constant first word: each is named, or counted as unseen.

use super::*;

const PROGRAM: &str = "\x7fELF";
const PRESENT: &str = "sh bash busybox chroot env find flock gosu runuser s6-setuidgid setpriv start-stop-daemon su taskset timeout tini grep";

/// Checks rows of a script, the programs that it misses, and how many of its calls are unseen.
fn assert_calls(first_line: &str, rows: &[(&str, &str, usize)]) {
    let paths: Vec<_> = PRESENT.split(' ').map(|name| format!("bin/{name}")).collect();
    for &(script, missing, unseen) in rows {
        let text = format!("{first_line}\n{script}\n");
        let mut files: Vec<_> = paths.iter().map(|path| (&path[..], PROGRAM)).collect();
        files.extend([("sbin/openrc-run", PROGRAM), ("script", &text)]);
        let outcome = check_root(&files, &["--commands", "--strict"], |_| ());
        let report = outcome.stdout_text();
        let names = report.lines().filter_map(|line| Some(line.split_once("missing program: ")?.1));
        let found = (Vec::from_iter(names).join(" "), report.matches(": unseen call").count());
        assert_eq!(found, (missing.into(), unseen), "{script}\n{report}");
        assert_eq!(outcome.status, Status::Exited((!missing.is_empty() || unseen > 0).into()), "{script}");
    }
}

#[test]
fn a_wrapper_is_looked_behind() {
    assert_calls(
        "#!/bin/sh",
        &[
            (r#"find "$d" -exec a {} + -o -execdir env b {} \; -ok sh -c c \;"#, "a b c", 0),
            (r#"gosu "$user" a; s6-setuidgid u tini -g -- b; setpriv --reuid 1 --regid=1 c"#, "a b c", 0),
            ("su - u -c 'a | b'; runuser -u u -- c -c d; flock /l -c e; flock 9", "a b c e", 0),
            ("su -s /a u -c b; su -s /bin/sh u -c c", "/a b c", 0),
            ("timeout -s 9 5 a; timeout -t 5 b c", "a b", 0),
            ("taskset 1 a; taskset -p 1 2; exec gosu u \"$0\" \"$@\"", "a", 0),
            ("start-stop-daemon -Sqx /a -- -x b; start-stop-daemon --start --exec=/c", "/a /c", 0),
            ("start-stop-daemon -S -x /a -a /b; start-stop-daemon -K -x /c", "/b", 0),
            ("procd_set_param() { :; }; procd_set_param command /a -f; procd_set_param file b", "/a", 0),
        ],
    );
    assert_calls(
        "#!/sbin/openrc-run",
        &[("name=a; command=/bin/$name", "/bin/a", 0), ("command=/bin/env; command_args=a", "a", 0)],
    );
}

#[test]
fn a_variable_with_one_value_names_its_program() {
    assert_calls(
        "#!/bin/bash",
        &[
            ("f() { start-stop-daemon -S -p $p -x \"/sbin/$D\"; }; D=a", "/sbin/a", 0),
            ("A='env a -x'; A=\"$A $more\"; $A; N=; $N b", "a b", 0),
            ("f() { local run=(a \"$x\"); [ \"$1\" ] && run+=(-v); \"${run[@]}\" \"$@\"; }", "a", 0),
            ("A=a; command -v \"$A\" && $A", "", 0),
            ("${A:-a}; : \"${B:=b}\"; $B; C=${C-c}; $C", "a b c", 3),
            ("A=a; A=b; $A; B=b; read B; $B; C=c; C+=d; $C", "", 3),
            ("[ \"$A\" ] || A=a; $A; for B in a b; do $B; done", "", 2),
            ("a() { :; }; case $1 in a | b) \"$1\" ;; esac", "b", 0),
            ("case $1 in a) shift; $1 ;; esac\ncase $1 in b*) $1 ;; esac", "", 2),
            ("A=grep; declare -n R=A; R=a; $A", "", 1),
            ("A=grep; printf -vA a; $A", "", 1),
            ("return 0 2>/dev/null\na", "a", 0),
            ("A=$B; B=$A; $A", "", 1),
        ],
    );
}

#[test]
fn eval_is_read_as_far_as_it_is_known() {
    assert_calls(
        "#!/bin/sh",
        &[
            ("eval 'a | b' c", "a b", 0),
            ("eval 'a --name=\"$n\" '\"$more\"", "a", 1),
            ("eval \"$name=1\"", "", 1),
            ("eval 'a=(1)'", "", 1),
            ("make() { while [ \"$1\" ]; do eval \"$1() { :; }\"; shift; done; }; make a b; a; b; c", "c", 1),
            ("for n in a b; do eval \"do_${n}_it() { :; }\"; done; do_a_it; do_b_it; a", "a", 1),
            ("eval 'type a' >/dev/null && a; type b | grep -q function && b", "", 0),
            ("[ \"$(type a)\" = function ] && a; [ \"$(type b)\" = '' ] && b", "b", 0),
        ],
    );
}

#[test]
fn what_cannot_be_resolved_is_counted() {
    let scripts = [
        "\"$@\"",
        "exec \"$@\"",
        "command $a",
        "./a",
        "/tmp/a",
        "gosu \"$@\"",
        "env A=b \"$c\"",
        "find . -exec {} +",
        "start-stop-daemon $options",
        "start-stop-daemon -S -x /bin/env -- a",
        "alias a=b\na",
        "A=grep; unset A; $A a",
        "A=grep; for A; do $A; done",
        "chroot /new a",
        "sh -c \"$a\"",
        "sh /a",
        "trap \"$@\"",
        "trap $a",
        "env -S'a b'",
        "echo a | sh",
        "trap \"$a\" EXIT",
        "E=eval; $E a",
        "eval eval eval eval eval a",
        "A='sh -c \"$A\"'; sh -c \"$A\"",
        "busybox --install -s; mount",
    ];
    assert_calls("#!/bin/sh", &scripts.map(|script| (script, "", 1)));
}

#[test]
fn the_files_that_run_parts_lists_lend_their_functions() {
    let files = [
        ("bin/sh", PROGRAM),
        ("bin/run-parts", PROGRAM),
        ("hooks/one", "helper() { :; }\n"),
        ("script", "#!/bin/sh\nfor hook in $(run-parts --list /hooks); do . $hook; done; helper\n"),
    ];
    let outcome = check_root(&files, &["--commands", "--strict"], |_| ());
    assert_eq!(outcome.status, Status::Exited(0), "{outcome:?}");
}

const ONE_CALL: &str = "1 call and 0 sourced files";
const ONE_FILE: &str = "0 calls and 1 sourced file";

/// Checks rows of a script, the file `/lib/a`, and the line that counts what is unseen.
fn assert_unseen(rows: &[(&str, &str, &str)]) {
    for &(script, library, unseen) in rows {
        let text = format!("#!/bin/sh\n{script}\n");
        let files = [
            ("bin/sh", PROGRAM),
            ("bin/grep", PROGRAM),
            ("lib/a", library),
            ("lib/b.sh", "b() { :; }"),
            ("script", &text),
        ];
        let outcome = check_root(&files, &["--commands", "--strict"], |_| ());
        let report = outcome.stdout_text();
        let counted = report.lines().find_map(|line| line.strip_prefix("unseen: "));
        assert_eq!(counted.unwrap_or_default(), unseen, "{script}\n{report}");
        assert_eq!(outcome.status, Status::Exited((!unseen.is_empty()).into()), "{script}\n{report}");
    }
}

#[test]
fn what_another_file_may_change_is_counted() {
    assert_unseen(&[
        ("A=grep; . /lib/a; $A", "B=other", ""),
        ("A=grep; . /lib/a; $A", "A=other", ONE_CALL),
        ("A=grep; . /lib/a; B=$A; $B", "A=other", ONE_CALL),
        ("A=; . /lib/a; $A grep", "A=other", ONE_CALL),
        (". /lib/a; f", "A=grep; f() { $A; }", ""),
        (". /lib/a; A=other; f", "A=grep; f() { $A; }", ONE_CALL),
        ("F=/lib/b.sh; . /lib/a; . $F", "F=/other", ONE_FILE),
        (". /lib/a\nl", "alias l=other", ONE_CALL),
        (". /lib/b.sh; b", ":", ""),
        ("b", ":", ONE_CALL),
    ]);
}

#[test]
fn a_dot_that_may_read_another_file_is_counted() {
    assert_unseen(&[
        ("D=/lib; F=$D/a; . $F", ":", ""),
        ("for f in /lib/a; do . $f; done; for f in /lib/*.sh; do . $f; done", ":", ""),
        ("for f in /lib/a \"$1\"; do . $f; done", ":", ONE_FILE),
        ("F=/lib/a; [ $1 ] && F=/lib/b.sh; . $F", ":", ONE_FILE),
        ("for F in /lib/a; do read F; . $F; done", ":", ONE_FILE),
        ("F=/lib/a; read F; . $F", ":", ONE_FILE),
        ("F=/lib/a; f() { . $F; }; F=/other; f", ":", ONE_FILE),
        (". /lib/a", "#!/bin/zsh\nother", ONE_FILE),
        (". /lib/$1", "(", ONE_FILE),
        (". /bin/grep", ":", ONE_FILE),
        (". ${F:-/lib/a}", ":", ONE_FILE),
    ]);
}

#[test]
fn a_strict_check_that_reads_nothing_fails() {
    let outcome = check_in(&bed(), &[("s", "#!/bin/zsh\n")], &["--strict", "s"], |_| ());
    assert_eq!(outcome.status, Status::Exited(1), "{outcome:?}");
}

#[test]
fn an_entry_reaches_a_script_that_only_an_unread_library_would_hide() {
    let files = [
        ("bin/sh", PROGRAM),
        ("init", "#!/bin/sh\n. /lib/a; /bin/child\n"),
        ("lib/a", "tool() { :; }\n"),
        ("bin/child", "#!/bin/sh\ntool\n"),
        ("bin/tool", "#!/bin/sh\nabsent\n"),
    ];
    let outcome = check_root(&files, &["--commands", "--entry", "/init"], |_| ());
    assert!(outcome.stdout_text().contains("root/bin/tool:2: missing program: absent"), "{outcome:?}");
}
