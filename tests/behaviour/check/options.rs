//! The options with which the builder states the facts, and what the check says that it cannot see.

use super::*;

const PROGRAM: &str = "\x7fELF";

fn with_shell(files: &[(&str, &str)], options: &[&str]) -> Outcome {
    check_root(&[&[("bin/sh", PROGRAM)], files].concat(), options, |_| ())
}

/// What follows `marker` in each line of the report that has it.
fn after(marker: &str, outcome: &Outcome) -> Vec<String> {
    outcome.stdout_text().lines().filter_map(|line| Some(line.split_once(marker)?.1.into())).collect()
}

fn scripts_read(outcome: &Outcome) -> Vec<String> {
    let text = outcome.stdout_text();
    text.lines().filter_map(|line| Some(line.strip_prefix("root/")?.strip_suffix(": tiny")?.into())).collect()
}

#[test]
fn help_goes_to_standard_output_and_a_mistake_is_named() {
    let bed = bed();
    let help = check_in(&bed, &[], &["--help"], |_| ());
    assert!(
        help.status == Status::Exited(0) && help.stdout_text().contains("--ignore-from FILE"),
        "{help:?}"
    );
    for (arguments, message) in [
        (&["--stirct", "."][..], "--stirct: unknown option"),
        (&[".", "--entry"], "--entry: needs a value"),
        (&["--strict=yes", "."], "--strict: takes no value"),
        (&["--format=xml", "."], "--format: takes short, long or json"),
        (&["--ignore-from=gone", "."], "gone: No such file"),
        (&["--entry=/a", "--", "--a"], "--a: --entry needs a folder"),
    ] {
        let outcome = check_in(&bed, &[("--a", ":")], arguments, |_| ());
        assert!(
            outcome.status == Status::Exited(2) && outcome.stderr_text().contains(message),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_path_may_begin_like_an_option() {
    let outcome = check_in(&bed(), &[("--a=b", ":")], &["--a=b"], |_| ());
    assert!(
        outcome.status == Status::Exited(0) && outcome.stdout_text().ends_with(": tiny\n"),
        "{outcome:?}"
    );
}

#[test]
fn ignoring_programs_that_are_not_checked_gets_a_note() {
    let outcome = with_shell(&[("a", "#!/bin/sh\none; two\n")], &["--ignore=one"]);
    assert_eq!(
        after("--ignore: note: ", &outcome),
        ["without --commands, no missing program fails the check"]
    );
}

#[test]
fn a_shell_that_is_mounted_later_is_unseen() {
    let outcome = with_shell(&[("a", "#!/run/system/sh\n")], &["--commands", "--strict"]);
    assert_eq!(after("root/a:1: unseen call: ", &outcome), ["/run/system/sh"]);
}

#[test]
fn every_report_counts_the_unseen_and_strict_lists_them() {
    let files = [("a", "#!/bin/sh\n\"$one\"\n\"$two\" x\n. /gone\n")];
    for (format, last_lines) in
        [("long", "profile: tiny\n"), ("short", "profile: tiny\nmake dist PROFILES=tiny\n")]
    {
        let lenient = with_shell(&files, &["--format", format]);
        let end = format!("unseen: 2 calls and 1 sourced file; --strict lists them\n{last_lines}");
        assert!(lenient.status == Status::Exited(0) && lenient.stdout_text().ends_with(&end), "{lenient:?}");
        let strict = with_shell(&files, &["--format", format, "--strict"]);
        assert_eq!(strict.status, Status::Exited(1));
        assert_eq!(after("root/a:3: unseen call: ", &strict).len(), 1, "{strict:?}");
        assert_eq!(after("root/a:4: unseen sourced file: ", &strict), ["/gone"]);
    }
    let json = with_shell(&files, &["--format=json"]).stdout_text();
    assert!(
        json.contains(
            r#""unseen":{"calls":2,"sources":1,"places":[{"path":"root/a","line":2,"kind":"call","#
        )
    );
    let clear = with_shell(&[("a", "#!/bin/sh\n")], &["--strict"]);
    assert_eq!(
        (&clear.stdout_text()[..], clear.status),
        ("root/a: tiny\nprofile: tiny\n", Status::Exited(0))
    );
}

#[test]
fn an_entry_reaches_through_dots_calls_and_first_lines() {
    const ENTRY: &str = "#!/bin/sh\n. /lib/used\nby-name; /opt/by-path; wrapped; bare; late; echo; own\n";
    let files = [
        ("bin/bare", "gone_from_bare\n"),
        ("bin/by-name", "#!/bin/sh\nPATH=/opt/bin:$PATH; by-name\n"),
        ("bin/echo", "#!/bin/sh\nfi\n"),
        ("bin/own", "#!/bin/sh\nfi\n"),
        ("bin/wrapped", "#!/opt/wrapper\n"),
        ("etc/other", "#!/bin/nothing\n"),
        ("lib/unused.sh", "hidden() { :; }; fi\n"),
        ("lib/used", "own() { hidden; }\n"),
        ("opt/bin/late", "#!/bin/sh\n"),
        ("opt/by-path", "#!/bin/sh\n"),
        ("opt/entry", ENTRY),
        ("opt/wrapper", "#!/bin/sh\n"),
        ("srv/by-name", "#!/bin/sh\nfi\n"),
        ("srv/second", "#!/bin/sh\n"),
        ("bin/sh", PROGRAM),
    ];
    for entry in ["/bin/link", "bin/link", "link"] {
        let outcome = check_root(&files, &["--commands", "--entry", entry, "--entry=/srv/second"], |root| {
            symlink("/opt/entry", root.join("bin/link")).unwrap()
        });
        let wanted =
            "bin/bare bin/by-name lib/used opt/bin/late opt/by-path opt/entry opt/wrapper srv/second";
        assert_eq!(scripts_read(&outcome).join(" "), wanted, "{outcome:?}");
        assert_eq!(after(": missing ", &outcome), ["program: gone_from_bare", "program: hidden"]);
        assert!(outcome.stdout_text().ends_with("profile: tiny\n"), "{outcome:?}");
    }
}

#[test]
fn an_entry_that_cannot_be_read_gets_a_message() {
    let files = [("bin/perl-script", "#!/usr/bin/perl\n"), ("old/a", "#!/bin/sh\n")];
    for (entry, cause) in [
        ("/gone", "no such file inside this root"),
        ("../../../../../etc/passwd", "no such file inside this root"),
        ("/bin", "not a file"),
        ("/bin/sh", "not a script for sh, ash or bash"),
        ("/bin/perl-script", "not a script for sh, ash or bash"),
        ("/old/a", "excluded"),
    ] {
        let outcome = with_shell(&files, &["--exclude=old", "--entry", entry]);
        let message = format!("brackish: root: --entry {entry}: {cause}\n");
        assert_eq!((outcome.stderr_text(), outcome.status), (message, Status::Exited(2)));
    }
}

#[test]
fn the_images_path_replaces_the_usual_one_and_a_script_adds_to_it() {
    let files = [
        ("a", "#!/bin/sh\nPATH=$PATH:/own/bin\nusual; stated; added\n"),
        ("bin/usual", PROGRAM),
        ("opt/bin/stated", "#!/bin/sh\ninner\n"),
        ("own/bin/added", PROGRAM),
    ];
    let missing = |options: &[&str]| after("missing program: ", &with_shell(&files, options));
    assert_eq!(missing(&["--commands", "--entry=/a"]), ["stated"]);
    assert_eq!(missing(&["--commands", "--entry=/a", "--path", "/opt/bin::."]), ["inner", "usual"]);
    assert_eq!(missing(&["--commands", "--path=/opt/bin"]), ["inner", "usual"]);
}

#[test]
fn ignored_programs_pass_and_stay_in_sight() {
    let list = "# known\n\n  mkfs.*  # any kind\r\nstale\nsh\n";
    let files = [("a", "#!/bin/sh\nmkfs.ext4; /sbin/mkfs.vfat; lvm\n"), ("list", list)];
    let partly = with_shell(&files, &["--commands", "--ignore-from", "root/list"]);
    assert_eq!((after("missing program: ", &partly), partly.status), (vec!["lvm".into()], Status::Exited(1)));
    let options = ["--commands", "--ignore-from=root/list", "--ignore", "lvm"];
    let outcome = with_shell(&files, &options);
    assert_eq!(after("root/a:2: ignored program: ", &outcome), ["/sbin/mkfs.vfat", "lvm", "mkfs.ext4"]);
    let note = ": note: is to be ignored, but matches no absent program\n";
    assert!(outcome.stdout_text().ends_with(&format!(
        "lvm\nroot/a:2: ignored program: mkfs.ext4\nsh{note}stale{note}profile: tiny\n"
    )));
    assert_eq!(outcome.status, Status::Exited(0));
    let json = with_shell(&files, &[&options[..], &["--format=json"]].concat()).stdout_text();
    assert!(json.contains(r#"{"name":"lvm","state":"ignored""#) && json.contains(r#"{"subject":"stale","#));
}

#[test]
fn an_archive_must_be_unpacked() {
    let tar = [&b"etc/"[..], &[0; 253], b"ustar\x0000"].concat();
    for (start, kind) in [
        (&tar[..], "a tar archive"),
        (b"\x1f\x8b\x08\0", "gzip data"),
        (b"\xfd7zXZ\0", "xz data"),
        (b"\x28\xb5\x2f\xfd", "zstd data"),
        (b"BZh91AY&SY", "bzip2 data"),
        (b"PK\x03\x04", "a zip archive"),
        (b"07070100", "a cpio archive"),
        (b"hsqs\x01\0", "a squashfs image"),
    ] {
        let outcome =
            check_in(&bed(), &[], &["image"], |folder| fs::write(folder.join("image"), start).unwrap());
        let message = format!("brackish: image: {kind}: unpack it, and check the folder\n");
        assert_eq!((outcome.stderr_text(), outcome.status), (message, Status::Exited(2)));
    }
}

#[test]
fn a_folder_with_no_script_gets_a_note_and_fails_if_strict() {
    for (options, status) in [(&["--short"][..], 0), (&["--strict"], 1)] {
        let outcome = with_shell(&[], options);
        assert!(outcome.stdout_text().starts_with("root: note: no script was read in this folder\n"));
        assert_eq!(outcome.status, Status::Exited(status));
    }
}

#[test]
fn text_that_may_be_a_script_is_listed() {
    let hook = format!("{}if [ -e /a ]; then\n\t:\nfi\n", "# licence\n".repeat(50));
    let files = [
        ("bin/known", "#!/usr/bin/env python3.12\n"),
        ("bin/unknown", "#!/usr/bin/launcher\n"),
        ("etc/hook", &hook[..]),
        ("etc/module.pm", "die 'one'\n  . \"two\";\n"),
        ("etc/motd", "if you read this, say so\nfine\n"),
    ];
    let wanted =
        ["its #! line names an unknown program", "like shell code, but no script is seen to read it"];
    assert_eq!(after(": skipped: ", &with_shell(&files, &[])), wanted);
}

#[test]
fn a_loop_reads_the_folder_that_cd_has_entered() {
    const BOOT: &str = r#"#!/bin/sh
        cd /etc/defaults || exit
        for each in $(ls); do (. "./$(basename $each)"); done
        cd "$1"; . "./$2""#;
    let files = [("boot", BOOT), ("etc/defaults/10_a", "gone\n"), ("etc/other", "unread\n")];
    for options in [&["--commands", "--strict"][..], &["--commands", "--strict", "--entry=/boot"]] {
        let outcome = with_shell(&files, options);
        assert_eq!(scripts_read(&outcome), ["boot", "etc/defaults/10_a"]);
        assert_eq!(after("root/etc/defaults/10_a:1: missing program: ", &outcome), ["gone"]);
        assert_eq!(after(": unseen sourced file: ", &outcome), ["./$2"]);
    }
}

#[test]
fn a_script_for_bashio_is_for_bash_and_has_its_library() {
    let files = [
        ("run", "#!/usr/bin/with-contenv bashio\nbashio::log.info up; bashio::absent\n"),
        ("usr/bin/with-contenv", PROGRAM),
        ("usr/lib/bashio/bashio.sh", "source \"$folder/log.sh\"\n"),
        ("usr/lib/bashio/log.sh", "function bashio::log.info() { :; }\n"),
    ];
    for options in [&["--commands"][..], &["--commands", "--entry=/run"]] {
        let outcome = with_shell(&files, options);
        assert!(outcome.stdout_text().starts_with("root/run: bash-script\n"), "{outcome:?}");
        assert_eq!(after(": missing ", &outcome), ["interpreter: bashio", "program: bashio::absent"]);
    }
}
