//! Signals, errors, limits and terminal settings have other numbers on some processors.
//!
//! An emulator translates them to the host's, so what the host sees must be the same for every build.

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::symlink;
use std::ptr::{null, null_mut};

use crate::support::{Bed, Status};

#[test]
fn a_signals_name_sends_that_signal() {
    let bed = Bed::new();
    for (name, number) in [
        ("BUS", libc::SIGBUS),
        ("USR1", libc::SIGUSR1),
        ("USR2", libc::SIGUSR2),
        ("XCPU", libc::SIGXCPU),
        ("XFSZ", libc::SIGXFSZ),
        ("VTALRM", libc::SIGVTALRM),
        ("PROF", libc::SIGPROF),
        ("IO", libc::SIGIO),
        ("PWR", libc::SIGPWR),
        ("SYS", libc::SIGSYS),
    ] {
        let script =
            format!("trap 'echo caught' {name}; kill -s {name} $$; trap - {name}; kill -s {name} $$");
        let outcome = bed.script(script).run();
        assert!(
            outcome.stdout == b"caught\n" && outcome.status == Status::Signaled(number),
            "{name}: {outcome:?}"
        );
    }
}

#[test]
fn a_signal_in_any_word_of_the_mask_ends_a_wait() {
    let bed = Bed::new();
    for name in ["USR1", "RTMIN+2"] {
        let script = format!(
            "trap : {name}; while kill -s {name} $$; do sleep 0.1; done & wait $!
             status=$?; trap '' {name}; kill -l $status"
        );
        assert_eq!(bed.script(script).run().stdout_text(), format!("{name}\n"));
    }
}

#[test]
fn errors_have_their_own_messages() {
    let bed = Bed::new();
    let run = bed.script(format!("cd loop; cd {}", "n".repeat(300)));
    symlink("loop", run.folder().join("loop")).unwrap();
    let messages = run.run().stderr_text();
    let causes: Vec<_> = messages.lines().filter_map(|line| line.rsplit(": ").next()).collect();
    assert_eq!(causes, ["Too many levels of symbolic links", "File name too long"]);
}

#[test]
fn ulimit_sets_the_resource_that_it_names() {
    let script =
        "ulimit -n 71 -u 7200 -l 3 -m 74; grep -E 'open files|processes|locked|resident' /proc/$$/limits";
    let table = Bed::new().script(script).run().stdout_text();
    let soft_limits: Vec<u64> =
        table.lines().filter_map(|line| line.split(' ').find_map(|word| word.parse().ok())).collect();
    assert_eq!(soft_limits, [74 << 10, 7200, 71, 3 << 10], "{table}");
}

#[test]
fn read_changes_the_terminal_settings_that_it_means_to() {
    let (mut master, mut slave) = (0, 0);
    // SAFETY: a call that succeeds fills both numbers with descriptors that nothing else owns.
    let (master, slave) = unsafe {
        assert_eq!(libc::openpty(&mut master, &mut slave, null_mut(), null(), null()), 0);
        (File::from_raw_fd(master), File::from_raw_fd(slave))
    };
    let settings = || {
        // SAFETY: zero is a valid `termios`, and it is live during the call.
        let modes = unsafe {
            let mut modes: libc::termios = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(slave.as_raw_fd(), &mut modes), 0);
            modes
        };
        (modes.c_lflag, modes.c_cc)
    };
    let before = settings();
    let bed = Bed::new();
    let mut command = bed.script("[ -t 0 ] && read -s -n 1 -t 30 key && echo $key").into_command();
    let mut shell =
        command.stdin(slave.try_clone().unwrap()).stdout(std::process::Stdio::piped()).spawn().unwrap();
    while settings() == before && shell.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let (local_modes, characters) = settings();
    std::io::Write::write_all(&mut &master, b"k").unwrap();
    assert_eq!(shell.wait_with_output().unwrap().stdout, b"k\n");
    assert_eq!((local_modes & (libc::ECHO | libc::ICANON), characters), (0, before.1));
    assert_eq!(settings(), before);
}
