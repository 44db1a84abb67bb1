//! The short report and the JSON.

use super::*;

#[test]
fn the_short_report_ends_with_the_smallest_build() {
    for (script, build) in [
        (":", "tiny"),
        ("a=(1); set -o explain", "tiny+arrays+explain"),
        ("a=(1); [[ a =~ b ]]; history", "tiny+regex+editor"),
        ("set -B -o simple_word_eval", "tiny+word-eval"),
        ("[[ $a = 'b*' ]]", "tiny ASH_COMPAT=1"),
        ("set -o ash_compat\n[[ $a = 'b*' ]]", "tiny"),
        ("a=(1); declare b", "bash-script"),
        ("history; declare b", "bash-script"),
    ] {
        let text =
            check_root(&[("a", &format!("#!/bin/sh\n{script}\n"))], &["--short"], |_| ()).stdout_text();
        assert!(text.ends_with(&format!("\nmake dist PROFILES={build}\n")), "{script}: {text}");
    }
}

#[test]
fn bash_script_has_the_builtins_of_the_editor() {
    let files = [("a", "#!/bin/bash\n"), ("b", "#!/bin/sh\na=(1)\nhistory\n")];
    let wanted = "a script for bash needs the bash-script profile (1 script)\n  root/a:1\n\
        profile: bash-script\nmake dist PROFILES=bash-script\n";
    assert_eq!(check_root(&files, &["--short"], |_| ()).stdout_text(), wanted);
}

#[test]
fn the_short_report_groups_by_cause() {
    let mut files =
        Vec::from(["a", "b", "c", "d", "e"].map(|name| (name, "#!/bin/sh\neval $1\na=(1) b=(2)\n")));
    files.extend([("f", "#!/bin/sh\nexec /bin/busybox ash\n"), ("g", "#!/bin/sh\n")]);
    let wanted = "an array needs the script profile (5 scripts)\n  root/a:3\n  root/b:3\n  root/c:3\n  and 2 more\n\
        warning: busybox ash is started by name, so busybox must keep its shell (1 script)\n  root/f:2\n\
        unseen: 6 calls and 0 sourced files; --strict lists them\n\
        profile: script\nmake dist PROFILES=tiny+arrays\n";
    assert_eq!(check_root(&files, &["--short"], |_| ()).stdout_text(), wanted);
}

#[test]
fn the_json_has_everything() {
    let files =
        [("bin/sh", "\x7fELF"), ("é\"", "#!/bin/sh\nbusybox ls; a=(1); gone\n"), ("z", "#!/bin/zsh\n")];
    let text = check_root(&files, &["--format", "json"], |_| ()).stdout_text();
    for part in [
        r#"{"profile":"script","features":["arrays"],"ash_compat":false,"build":"make dist PROFILES=tiny+arrays","#,
        r#""scripts":[{"path":"root/\u00e9\"","profile":"script","findings":[{"line":2,"kind":"need","message":"an array"#,
        r#""skipped":[{"path":"root/z","reason":"not for sh, ash or bash"}],"errors":[],"#,
        r#"{"name":"/bin/sh","state":"present","interpreter":true,"#,
        r#"{"name":"gone","state":"missing","interpreter":false,"uses":[{"path":"root/\u00e9\"","line":2,"state":"missing"}]}"#,
        r#"{"name":"ls","state":"applet","#,
    ] {
        assert!(text.contains(part), "{text} lacks {part}");
    }
}

#[test]
fn no_report_holds_a_control_character() {
    let script = "#!/bin/sh\n'\x1b[2J\u{9b}'; set -o '\x07'; : ${\x1b}\ncat <<'\x1b'\n";
    let files = [("\x1b]0;\r\u{202e}", script), ("b", "#!/bin/sh\n) \x1b\x7f")];
    for format in ["long", "short", "json"] {
        let text = check_root(&files, &["--commands", "--format", format], |_| ()).stdout_text();
        let is_plain = |letter: char| letter == '\n' || !letter.is_control() && letter != '\u{202e}';
        assert!(text.contains("[2J") && text.chars().all(is_plain), "{text:?}");
    }
}
