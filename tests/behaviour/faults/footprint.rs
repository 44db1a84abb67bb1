//! Memory is given back after use, and running out of it ends only the shell or subshell that did.

use super::*;

/// Sets `kib` to the shell's resident anonymous memory.
const MEASURE: &str = r#"measure() {
    while read -r key kib _ && [ "$key" != RssAnon: ]; do :; done </proc/$$/status
}"#;

/// How many KiB more the shell holds after `work`.
fn growth(work: &str) -> i64 {
    let outcome = run(
        &Bed::new(),
        &format!("{MEASURE}\nmeasure; before=$kib\n{work}\nmeasure; echo $((kib - before))"),
    );
    assert!(outcome.status == Status::Exited(0) && outcome.stderr.is_empty(), "{work:.200}: {outcome:?}");
    outcome.stdout_text().trim().parse().unwrap()
}

/// Were each size's blocks kept for that size, the six phases would leave six times what one needs.
#[test]
fn small_blocks_of_one_size_serve_another() {
    for sizes in ["200 400 900 1900 3900 7900", "7900 3900 1900 900 400 200", "900 30000 200 7900 400 15000"]
    {
        let kib = growth(&format!(
            r#"for size in {sizes}; do
                value=$(printf %${{size}}s) i=0 count=$((4000000 / size))
                while [ $((i += 1)) -le $count ]; do eval "v$i=\$value"; done
                while [ $((i -= 1)) -gt 0 ]; do unset v$i; done
            done"#
        ));
        assert!(kib < 14 << 10, "{sizes}: {kib} KiB are left");
    }
}

#[test]
fn large_buffers_shrink_after_use() {
    let make = "head -c 8000000 /dev/zero | tr '\\0' x >file";
    let mut kept = Vec::new();
    for work in [
        "v=$(cat file); v=small",
        "v=$(<file); unset v",
        "read -r v <file; v=",
        "v=$(cat file); echo \"$v\" >/dev/null; printf %s \"$v\" >/dev/null; unset v",
        "v=$(cat file); : \"$v$v\" ${v%x} ${v#x}; case $v in \"$v\") esac; unset v",
        "v=$(cat file); : <<END\n$v\nEND\nunset v",
        "v=$(cat file); eval \": $v\"; unset v",
        "set -- \"$(cat file)\"; set --",
        "f() { local v=$1; }; f \"$(cat file)\"",
        "{ printf ': '; cat file; echo; } >lib; . ./lib",
        "v=$(cat file); { set -x; : \"$v\"; set +x; } 2>/dev/null; unset v",
        "export v=\"$(cat file)\"; /bin/true 2>/dev/null; unset v",
    ] {
        let kib = growth(&format!("{make}\n{work}"));
        if kib > 2 << 10 {
            kept.push(format!("{work:.100}: {kib} KiB"));
        }
    }
    assert!(kept.is_empty(), "{kept:#?}");
}

#[test]
fn the_regex_cache_is_limited_by_bytes() {
    let kib = growth("i=0; while [ $((i += 1)) -le 64 ]; do r=\"(a{100}){100}$i\"; [[ b =~ $r ]]; done");
    assert!(kib < 4 << 10, "{kib} KiB are left");
}

#[test]
fn a_small_data_limit_gives_a_shell_or_a_message() {
    let bed = Bed::new();
    // The dynamic loader of a debug build needs some of it too, and has its own message.
    for kib in (256..=640).step_by(32) {
        for script in ["echo done", "v=$(/bin/echo done); echo $v | cat", "v=x; while :; do v=$v$v; done"] {
            let outcome = run(&bed, &format!("ulimit -d {kib}; exec \"$SH\" -c '{script}'"));
            let has_explained =
                matches!(outcome.status, Status::Exited(1..=127)) && !outcome.stderr.is_empty();
            assert!(outcome.stdout == b"done\n" || has_explained, "{script} in {kib} KiB: {outcome:?}");
        }
    }
}

#[test]
fn running_out_ends_only_the_subshell() {
    let bed = Bed::new();
    for work in [
        "v=x; while :; do v=$v$v; done",
        "set -- x; while :; do set -- \"$@\" \"$@\"; done",
        "f() { f \"$1$1\"; }; f x",
        &format!(": \"{}\"", "$big".repeat(8000)),
        ": \"${big// /$big}\"",
        "v=$big$big$big$big; v=$v$v$v$v; v=$v$v$v$v; v=$v$v$v$v; v=$v$v$v$v; v=$v$v$v$v; v=$v$v$v$v",
    ] {
        for subshell in [format!("({work})"), format!("v=$({work})"), format!(": | {{ {work}; }}")] {
            let script = format!("big=$(printf %20000s); ulimit -v 100000\n{subshell}; echo $?");
            check(&bed, &script, "2\n", "out of memory");
        }
    }
}
