//! `fork`, `pipe`, `open` and `dup` fail.

use std::os::unix::process::CommandExt;

use super::*;

#[test]
fn no_more_processes() {
    let bed = Bed::new();
    for command in [
        "/bin/true",
        "(cd /); :",
        ": &",
        "/bin/echo | /bin/cat",
        "echo x | { cd /; }",
        "v=$(/bin/echo x)",
        "v=$(v=inner; echo x; cd /; echo y)",
        "f() { for i in 1 2; do local v=inner; (cd /); done; }; v=$(echo $(f); cd /)",
        "read v < <(echo x)",
        "/bin/cat <<<x >/dev/null",
    ] {
        let script = format!(
            "v=outer; descriptors; before=$open; ulimit -u 0\ntry '{command}'\n\
             descriptors; [ \"$open\" = \"$before\" ] && [ $PWD = $HOME ] && [ \"$v\" != inner ] && echo intact"
        );
        check(&bed, &script, "failed\nintact\n", "fork");
    }
}

#[test]
fn builtins_need_no_process() {
    let script = "ulimit -u 0; f() { printf %s \"$1\"; }; read v <<END\n$(f $(echo one))\nEND\necho $v";
    check(&Bed::new(), script, "one\n", "");
}

/// With 0 to 9 taken, each limit from 11 up makes a later call of the command the one that fails.
#[test]
fn every_descriptor_limit() {
    let bed = Bed::new();
    for command in [
        "echo x >a 5>b 3>c 4<a; read v <a",
        "{ { v=x; } >a 5>&1; } <file 3>&-",
        "v=$(/bin/echo x)",
        "v=$(echo $(cd /; echo x))",
        "echo x | { read v; echo $v; } | { read v; echo $v; } >a; read v <a",
        "read v <<<x",
        "read v _ <<<\"x $(printf %9999s)\"",
        "read v < <(echo x)",
        ". ./outer",
    ] {
        let mut failures = 0;
        for limit in 11..24 {
            let script = format!(
                "echo v=x >file; echo . ./file >outer; exec 3<&0 4<&0 5<&0 6<&0 7<&0 8<&0 9<&0
                descriptors; before=$open; ulimit -n {limit}
                command eval '{command}' && [ \"$v\" = x ] && echo worked
                descriptors; [ \"$open\" = \"$before\" ] && echo intact"
            );
            let outcome = run(&bed, &script);
            let has_failed = outcome.stdout == b"intact\n" && !outcome.stderr.is_empty() && limit < 23;
            assert!(has_failed || outcome.stdout == b"worked\nintact\n", "{command} at {limit}: {outcome:?}");
            failures += usize::from(has_failed);
        }
        assert!(failures > 0, "{command} never ran out of descriptors");
    }
}

#[test]
fn a_script_runs_with_few_descriptors() {
    let script = "echo 'echo one; echo two' >script; ulimit -n 5; \"$SH\" script";
    check(&Bed::new(), script, "one\ntwo\n", "");
}

#[test]
fn a_failed_redirection_undoes_the_earlier_ones() {
    let script = "descriptors; before=$open; try 'echo x >a 3>b 4<missing'; try '{ :; } 5>a >&9'
        descriptors; [ \"$open\" = \"$before\" ] && echo intact";
    check(&Bed::new(), script, "failed\nfailed\nintact\n", "missing");
}

#[test]
fn a_script_cannot_take_the_descriptor_that_it_is_read_from() {
    let padding = "#".repeat(20_000);
    let take = "for fd in 10 11 12 13; do eval \"exec $fd>file $fd>&-\"; done";
    let script = format!("{take}\n{padding}\n{{ {take}; }} >/dev/null\n{padding}\necho end");
    check(&Bed::new(), &script, "end\n", "");
}

#[test]
fn the_standard_descriptors_may_be_closed_at_the_start() {
    let bed = Bed::new();
    let script = "v=$(/bin/echo one); echo two | /bin/cat >file; read w <<END\nthree\nEND\n\
        echo lost || echo $v $w >>file";
    let close_all = || {
        // SAFETY: nothing in the child uses these descriptors again.
        (0..3).for_each(|fd| _ = unsafe { libc::close(fd) });
        Ok(())
    };
    // SAFETY: the closure only makes system calls.
    let run = bed.script(script).configure(|command| _ = unsafe { command.pre_exec(close_all) });
    let file = run.folder().join("file");
    assert_eq!(run.run().status, Status::Exited(0));
    assert_eq!(std::fs::read_to_string(file).unwrap(), "two\none three\n");
}

#[test]
fn too_many_arguments_for_the_kernel() {
    check(&Bed::new(), "v=$(printf %3000000s); try '/bin/true \"$v\"'", "failed\n", "too long");
}
