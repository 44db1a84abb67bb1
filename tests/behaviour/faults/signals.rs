//! Interrupted calls, under a storm of signals from a background job.

use super::*;

/// Runs `work` once the storm has begun. The work takes long enough to be hit many times.
fn check_in_a_storm(work: &str, stdout: &str) {
    let script = format!(
        "descriptors; before=$open; trap 'hits=$((hits + 1))' USR1
        while kill -USR1 $$; do /bin/true; kill -USR1 $$ $$ $$; done 2>/dev/null & storm=$!
        until [ \"$hits\" ]; do :; done
        pause() {{ sleep 0.1; }}
        {work}
        kill $storm; descriptors; [ \"$open\" = \"$before\" ] && echo intact"
    );
    let outcome = run(&Bed::new(), &script);
    assert_eq!(outcome.stdout_text(), format!("{stdout}intact\n"), "{outcome:?}");
    assert!(outcome.status == Status::Exited(0) && outcome.stderr.is_empty(), "{outcome:?}");
}

#[test]
fn waiting_for_a_foreground_command() {
    check_in_a_storm("(pause; exit 3); echo $?; pause | (exit 4); echo $?; pause; echo $?", "3\n4\n0\n");
}

#[test]
fn reading_a_substitution() {
    check_in_a_storm("v=$(echo one; pause; echo two; pause; exit 5); echo $? $v", "5 one two\n");
}

#[test]
fn opening_a_fifo() {
    check_in_a_storm("mkfifo pipe; (pause; echo x >pipe) & { cat; } <pipe", "x\n");
}

#[test]
fn reading_a_script_from_a_fifo() {
    let work = "mkfifo pipe; (pause; { printf 'echo o'; pause; echo ne; } >pipe) & . ./pipe";
    check_in_a_storm(work, "one\n");
}

#[test]
fn a_trap_waits_for_a_blocked_write() {
    let work = "mkfifo pipe; { pause; wc -c; } <pipe >count & printf %01000000d 7 >pipe; echo $?
        until wait $!; do :; done; cat count";
    check_in_a_storm(work, "0\n1000000\n");
}

#[test]
fn a_write_is_finished_though_children_end() {
    let script =
        "mkfifo pipe; { sleep 0.2; cksum; } <pipe >got & for i in 1 2 3 4 5 6 7 8; do sleep 0.0$i & done
        printf %01000000d 7 >pipe; echo $?; wait; env printf %01000000d 7 | cksum | cmp - got";
    check(&Bed::new(), script, "0\n", "");
}

#[test]
fn wait_can_be_repeated_until_it_has_the_status() {
    check_in_a_storm("(pause; exit 6) & while wait $!; s=$?; [ $s -gt 128 ]; do :; done; echo $s", "6\n");
}

#[test]
fn traps_disturb_no_result() {
    let work = "i=0 sum=0; until [ $hits -gt 300 ] && [ $i -gt 200 ]; do
            i=$((i + 1)); v=$(echo $i; exit 3); [ $? = 3 ] || echo wrong; sum=$((sum + v))
            echo $i | { read v; [ $v = $i ]; } || echo wrong
        done; echo $((sum == i * (i + 1) / 2))";
    check_in_a_storm(work, "1\n");
}

#[test]
fn subshells_that_begin_again_disturb_no_result() {
    let work = "i=0 n=0; until [ $hits -gt 300 ] && [ $i -gt 200 ]; do
            i=$((i + 1)); v=$(echo $((n += i)); [ -d . ]; echo $n; exit 3)
            [ \"$? $v\" = \"3 $i\n$i\" ] || echo wrong
            { [ -d . ]; echo $i; } | { read v; [ $v = $i ] && ! read v; } || echo wrong
        done; echo $n";
    check_in_a_storm(work, "0\n");
}

/// Each signal to the group is sent between the making of two files. No subshell may see both moments and live.
#[test]
fn no_subshell_lives_through_a_signal_to_its_group() {
    for ending in ["echo lived", "/bin/echo lived"] {
        let script = format!(
            "trap : USR1; exec 2>/dev/null; mkfifo go; exec 3<>go
            {{ trap '' USR1; : >ready
                while read i && [ $i ]; do : >before$i; kill -USR1 0; : >after$i; done; }} <&3 &
            until [ -e ready ]; do :; done
            watch() {{ [ -e before$i ] && return; until [ -e after$i ]; do :; done; {ending}; }}
            i=0; while [ $((i += 1)) -le 100 ]; do
                echo $i >&3; v=$(watch); printf %s \"$v\"; until [ -e after$i ]; do :; done
            done; echo >&3; wait; echo done"
        );
        check(&Bed::new(), &script, "done\n", "");
    }
}

#[test]
fn an_unbroken_storm() {
    let script = "trap 'hits=$((hits + 1))' USR1 USR2 HUP
        (i=0; while [ $((i += 1)) -lt 50000 ]; do kill -USR1 $$; kill -USR2 $$; kill -HUP $$; done) &
        until wait $!; do :; done; echo $((hits >= 3))";
    check(&Bed::new(), script, "1\n", "");
}

#[test]
fn children_that_end_do_not_interrupt_read() {
    let script = "mkfifo pipe; exec 3<>pipe; for i in 1 2 3 4 5 6 7 8; do sleep 0.0$i & done
        (sleep 0.2; echo x >&3) & read v <&3; echo $? $v";
    check(&Bed::new(), script, "0 x\n", "");
}
