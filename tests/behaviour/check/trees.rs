//! Which files of a tree are read, and for which shell.

use nix::sys::stat::Mode;
use nix::unistd::mkfifo;

use super::*;

/// The lines that give a file's verdict, or say that it was skipped.
fn verdicts(outcome: &Outcome) -> Vec<String> {
    let text = outcome.stdout_text();
    let lines = text.lines().filter_map(|line| line.strip_prefix("root/"));
    lines.filter(|line| line.find(':') == line.find(": ")).map(String::from).collect()
}

#[test]
fn a_file_is_shell_code_by_its_first_line_its_name_or_what_reads_it() {
    const READER: &str = r#"#!/bin/dash
        LIB=/lib/tools; . "$LIB/by-variable"; . "${0%/*}/beside"; . $PREFIX/etc/by-ending
        for hook in /lib/preinit/*; do . "$hook"; done
        for hook in $(ls /etc/hotplug.d/$1/* 2>&-); do . $hook; done"#;
    let read = [
        "etc/by-ending",
        "etc/hotplug.d/net/10-a",
        "sbin/beside",
        "usr/lib/preinit/10_a",
        "usr/lib/tools/by-variable",
        "usr/lib/upgrade/platform.sh",
    ];
    let mut files = Vec::from(read.map(|path| (path, "a=(1)\n")));
    files.extend([("sbin/reader", READER), ("etc/init.d/a", "#!/sbin/openrc-run\n"), ("etc/beside", "(")]);
    let outcome = check_root(&files, &[], |root| symlink("/usr/lib", root.join("lib")).unwrap());
    let mut wanted = Vec::from(read.map(|path| format!("{path}: script")));
    wanted.extend(["etc/init.d/a: tiny".into(), "sbin/reader: tiny".into()]);
    wanted.sort();
    assert_eq!(verdicts(&outcome), wanted);
}

#[test]
fn what_is_skipped_is_listed_and_decides_nothing() {
    let files = [
        ("bin/bare", "echo\n"),
        ("bin/z", "#!/bin/zsh\n"),
        ("etc/skel/.bashrc", "declare a\n"),
        ("opt/old/a", "#!/bin/sh\nfi\n"),
        ("srv/a.bak", "#!/bin/sh\nfi\n"),
        ("usr/share/doc/a", "#!/bin/sh\nfi\n"),
    ];
    let outcome = check_root(&files, &["--exclude", "/opt/*", "--exclude=*.bak"], |root| {
        symlink("loop.sh", root.join("loop.sh")).unwrap();
        mkfifo(&root.join("pipe.sh"), Mode::S_IRWXO).unwrap();
    });
    let mut lines = verdicts(&outcome);
    lines.sort();
    let wanted = [
        "bin/bare: skipped: executable, with no #! line",
        "bin/z: skipped: not for sh, ash or bash",
        "etc/skel/.bashrc: skipped: for bash's prompt, and no script needs bash",
        "loop.sh: skipped: a loop of links",
        "opt/old: skipped: excluded",
        "pipe.sh: skipped: a FIFO",
        "srv/a.bak: skipped: excluded",
        "usr/share/doc/a: skipped: documentation",
    ];
    assert_eq!((lines, outcome.status), (wanted.map(String::from).into(), Status::Exited(0)));
}

#[test]
fn the_trees_own_sh_is_the_one_to_compare_with() {
    let script = "#!/bin/sh -e\na=$(b; c); echo 'a\\tb'; declare d\n";
    for (shell, profile, remark) in [
        ("busybox", "tiny", "needs ash_compat"),
        ("dash", "tiny", "dash decodes"),
        ("bash", "bash-script", "declare needs"),
    ] {
        let link = |root: &Path| symlink(shell, root.join("bin/sh")).unwrap();
        let text =
            check_root(&[(&format!("bin/{shell}"), "\x7fELF"), ("a", script)], &[], link).stdout_text();
        assert!(text.contains(remark) && text.ends_with(&format!("profile: {profile}\n")), "{text}");
        assert_eq!(text.contains("ash_compat"), shell == "busybox", "{text}");
    }
}

#[test]
fn what_cannot_be_read_whole_gives_a_message_and_status_2() {
    for (path, cause) in
        [("pipe", "nothing writes"), ("loop", "symbolic links"), ("huge", "too large"), ("locked", "denied")]
    {
        let outcome = check_in(&bed(), &[("huge", "#!/bin/sh\n"), ("locked", "")], &[path], |folder| {
            mkfifo(&folder.join("pipe"), Mode::S_IRWXU | Mode::S_IROTH).unwrap();
            symlink("loop", folder.join("loop")).unwrap();
            fs::File::options().write(true).open(folder.join("huge")).unwrap().set_len(1 << 36).unwrap();
            fs::set_permissions(folder.join("locked"), PermissionsExt::from_mode(0o000)).unwrap();
        });
        assert!(outcome.status == Status::Exited(2) && outcome.stderr_text().contains(cause), "{outcome:?}");
    }
}

#[test]
fn a_variable_in_a_path_keeps_to_the_start_the_end_and_the_depth_around_it() {
    const READER: &str = r#"#!/bin/sh
        . "/lib/net-$1"; . "/lib/$1.inc"; . "/opt/$1/hook"; . "/lib/net-$1""#;
    let read = ["lib/disk.inc", "lib/net-up", "opt/a/hook"];
    let unread = ["etc/disk.inc", "lib/.old.inc", "lib/net-d/up", "lib/other", "opt/a/b/hook", "opt/hook"];
    let mut files: Vec<_> = read.iter().chain(&unread).map(|&path| (path, "a=(1)\n")).collect();
    files.push(("sbin/reader", READER));
    let outcome = check_root(&files, &[], |_| {});
    let mut wanted = Vec::from(read.map(|path| format!("{path}: script")));
    wanted.push("sbin/reader: tiny".into());
    assert_eq!(verdicts(&outcome), wanted);
    assert!(!outcome.stdout_text().contains("cannot see into"));
}
