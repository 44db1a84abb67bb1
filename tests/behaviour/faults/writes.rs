//! Full disks, closed pipes and short writes.

use std::io::Read;

use nix::fcntl::{FcntlArg, OFlag, fcntl};

use super::*;

const PRINTERS: [&str; 18] = [
    "echo x",
    "printf x",
    "printf %99999s",
    "pwd",
    "set",
    "set -o",
    "export -p",
    "readonly -p",
    "alias",
    "trap",
    "type cd",
    "command -v cd",
    "umask",
    "ulimit -a",
    "times",
    "kill -l",
    "shopt",
    "cd -",
];
const THINGS_TO_PRINT: &str = "alias a=b; readonly r=1; trap : USR1; cd .";

#[test]
fn a_failed_write_fails_the_builtin() {
    let bed = Bed::new();
    for printer in PRINTERS {
        for (target, message) in [("/dev/full", "no space"), ("&-", "descriptor")] {
            // The second `try` shows that the lost output does not turn up later.
            let script = format!("{THINGS_TO_PRINT}; try '{printer} >{target}'; try :");
            check(&bed, &script, "failed\nworked\n", message);
        }
    }
}

#[test]
fn a_failed_write_fails_a_subshell() {
    let bed = Bed::new();
    for command in ["v=$(echo x >/dev/full)", "(echo x) >/dev/full", "{ : | echo x; } >/dev/full"] {
        check(&bed, &format!("try '{command}'"), "failed\n", "no space");
    }
}

#[test]
fn a_full_standard_error_stops_nothing() {
    check(
        &Bed::new(),
        "exec 2>/dev/full; set -x -o explain; try missing; try '[ a ]'",
        "failed\nworked\n",
        "",
    );
}

#[test]
fn a_disk_that_fills_in_the_middle_of_a_write() {
    let script = "trap '' XFSZ; ulimit -f 1; try 'printf %5000s >file'; wc -c <file";
    check(&Bed::new(), script, "failed\n512\n", "too large");
}

#[test]
fn a_here_document_does_not_count_as_a_file() {
    check(&Bed::new(), "v=$(printf %99999s); ulimit -f 1; wc -c <<<\"$v\"", "100000\n", "");
}

/// Leaves descriptor 4 as the writing end of a pipe that has no reader.
const BROKEN_PIPE: &str = "mkfifo pipe; exec 3<>pipe 4>pipe 3<&-";

#[test]
fn a_closed_pipe() {
    let bed = Bed::new();
    assert_eq!(
        run(&bed, &format!("{BROKEN_PIPE}; echo x >&4; echo no")).status,
        Status::Signaled(libc::SIGPIPE)
    );
    check(&bed, &format!("{BROKEN_PIPE}; trap '' PIPE; try 'echo x >&4'"), "failed\n", "pipe");
    check(
        &bed,
        &format!("{BROKEN_PIPE}; trap 'v=caught' PIPE; try 'echo x >&4'; echo $v"),
        "failed\ncaught\n",
        "pipe",
    );
}

#[test]
fn a_closed_pipe_ends_only_the_subshell() {
    let bed = Bed::new();
    for command in ["v=$(echo x >&4)", "set -o pipefail; echo x >&4 | :", "(echo x) >&4"] {
        check(&bed, &format!("{BROKEN_PIPE}; {command}; echo $?"), "141\n", "");
    }
    check(&bed, "while :; do echo y; done | read v; printf %999999s | :; echo end", "end\n", "");
}

#[test]
fn output_that_would_block_is_written_whole() {
    const SIZE: usize = 4_000_000;
    let bed = Bed::new();
    let (mut reader, writer) = std::io::pipe().unwrap();
    fcntl(&writer, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    let mut child = bed.script(format!("printf %0{SIZE}d 7")).into_command().stdout(writer).spawn().unwrap();
    let mut output = Vec::new();
    reader.read_to_end(&mut output).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(output == ("0".repeat(SIZE - 1) + "7").as_bytes(), "got {} bytes", output.len());
}
