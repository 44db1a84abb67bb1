//! The shell as PID 1 of a new namespace, unprivileged, in a read-only root that holds only itself.
//!
//! The modules use namespaces without such a root, and so any build.

mod container;
mod names;
mod namespaces;

use std::fs;

use crate::support::root::Root;
use crate::support::{NOBODY, Outcome, Run, Status, is_root, require_tool};

/// Run by the host's shell in the new namespaces, with the root and a command to put before `/init`.
const ENTER: &str = r#"
root=$1 user=$2
shift 2
mount --bind -o ro "$root" "$root"
if [ -d "$root/proc" ]; then
    mount -t proc proc "$root/proc"
    mount -t sysfs -o ro sysfs "$root/sys"
fi
exec "$@" unshare --root="$root" --setgid="$user" --setuid="$user" /init"#;

fn enter(root: &Root) -> Run {
    assert!(is_root(), "this test needs root");
    let unshare = root.bed.program(require_tool("unshare")).privileged().env("PATH", "/usr/bin:/bin");
    let shell = unshare.args(["--pid", "--mount", "--fork", "--kill-child"]).arg(require_tool("dash"));
    shell.args(["-ec", ENTER, "enter"]).arg(&root.path).arg(NOBODY.to_string())
}

fn run_bare(script: &str) -> Outcome {
    enter(&Root::new(script)).run()
}

/// A root like a container's: it has `/proc` and `/sys`, and busybox as an independent witness.
fn container(script: &str) -> Root {
    let root = Root::new(script);
    root.add_folder("proc");
    root.add_folder("sys");
    root.add_program("busybox", &require_tool("busybox"));
    root
}

#[track_caller]
fn assert_prints(outcome: Outcome, stdout: &str) {
    let succeeded = outcome.status == Status::Exited(0) && outcome.stderr.is_empty();
    assert!(succeeded && outcome.stdout_text() == stdout, "wanted {stdout:?}, got {outcome:?}");
}

#[test]
#[ignore = "needs root and the static build"]
fn the_root_is_empty_and_read_only() {
    let outcome = run_bare("echo $$ /* /bin/*; [ -t 0 ] || echo no terminal; echo >/file");
    assert_eq!(outcome.stdout_text(), "1 /bin /init /bin/brackish /bin/sh\nno terminal\n");
    assert!(outcome.stderr_text().to_lowercase().contains("read-only"), "{outcome:?}");
}

#[test]
#[ignore = "needs root and the static build"]
fn here_documents_of_any_size_work() {
    // The largest is twice what an unprivileged process may grow a pipe to.
    let script = r#"
text=x
for doublings in 0 12 4 1 4; do
    while [ $((doublings -= 1)) -ge 0 ]; do text=$text$text; done
    read -r line <<END
$text
END
    [ "$line" = "$text" ] && echo ${#line}
done
sh -c 'read -r line; echo "child ${#line}"' <<<"$text"
: <<END
$text
END
echo unread"#;
    assert_prints(run_bare(script), "1\n4096\n65536\n131072\n2097152\nchild 2097152\nunread\n");
}

#[test]
#[ignore = "needs root and the static build"]
fn background_jobs_work_and_read_nothing() {
    let script = r#"
{ read -r line; echo "job read '$line', status $?"; exit 5; } &
wait $!
echo "status $?"
sh -c 'read -r line || echo end of input' &
wait
read -r line
echo "shell read '$line'""#;
    let outcome = enter(&Root::new(script)).stdin("typed\n").run();
    assert_prints(outcome, "job read '', status 1\nstatus 5\nend of input\nshell read 'typed'\n");
}

#[test]
#[ignore = "needs root and the static build"]
fn substitutions_and_pipelines_work() {
    let script = r#"
echo "$(echo builtin) `sh -c 'echo program'` $(cd /bin; echo "$(pwd)")"
big=$(printf '%0200000d' 7)
echo ${#big}
echo piped | sh -c 'read -r word; echo "$word twice"' | { read -r line; echo "$line"; }
[ -e /dev/stdout ] && [ -p /dev/fd/1 ] && echo descriptors"#;
    assert_prints(run_bare(script), "builtin program /bin\n200000\npiped twice\ndescriptors\n");
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn process_substitution_needs_proc_and_says_so() {
    let outcome = run_bare("sh -c '. \"$1\"' sh <(echo echo sourced)");
    let names_the_cause = ["/proc", "/dev/fd"].iter().all(|path| outcome.stderr_text().contains(path));
    assert!(outcome.status != Status::Exited(0) && names_the_cause, "{outcome:?}");
    assert_prints(enter(&container("busybox cat <(echo through proc)")).run(), "through proc\n");
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn closed_standard_descriptors_stay_closed() {
    // The witness must not open anything, so it only asks whether each link is there.
    let root = container(
        r#"
for fd in 0 1 2 3; do
    : "$(sh -c :)" <<END
$fd
END
    if busybox test -L /proc/self/fd/$fd; then echo "$fd open" >&3; else echo "$fd closed" >&3; fi
done"#,
    );
    let closing = ["dash", "-c", r#"exec "$@" 3>&1 <&- >&- 2>&-"#, "closing"];
    assert_prints(enter(&root).args(closing).run(), "0 closed\n1 closed\n2 closed\n3 open\n");
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn signal_dispositions_pass_through() {
    // The C library keeps two signals above 31 for itself, and `env` cannot reset those.
    const ORDINARY: u64 = (1 << 31) - 1;
    let root = container("busybox grep -E '^Sig(Blk|Ign)' /proc/self/status; :");
    let blocked_and_ignored = |changes: &[&str]| -> Vec<u64> {
        let status = enter(&root).args(["env", "--default-signal"]).args(changes).run().stdout_text();
        let masks = status.lines().map(|line| line.split_once('\t').unwrap().1);
        masks.map(|mask| u64::from_str_radix(mask, 16).unwrap() & ORDINARY).collect()
    };
    let bit = |signal: i32| 1 << (signal - 1);
    assert_eq!(blocked_and_ignored(&[]), [0, 0]);
    assert_eq!(
        blocked_and_ignored(&["--block-signal=USR2", "--ignore-signal=PIPE,TERM,USR1"]),
        [bit(libc::SIGUSR2), bit(libc::SIGPIPE) | bit(libc::SIGTERM) | bit(libc::SIGUSR1)]
    );
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn odd_environment_names_pass_through() {
    let root = container("export plain=1; sh -c 'busybox env; :' | busybox grep odd | busybox sort");
    let outcome = enter(&root).args(["env", "odd.name=1", "9odd=a=b", "odd-name="]).run();
    assert_prints(outcome, "9odd=a=b\nodd-name=\nodd.name=1\n");
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn read_gets_whole_values_from_proc_and_sys() {
    // A numeric sysctl ends after one read, however short. The others report a size that is false.
    for file in ["/proc/sys/fs/file-max", "/proc/filesystems", "/sys/devices/system/cpu/possible"] {
        let root = container(&format!("while IFS= read -r line; do printf '%s\\n' \"$line\"; done <{file}"));
        assert_prints(enter(&root).run(), &fs::read_to_string(file).unwrap());
    }
}

#[test]
#[ignore = "needs root and the static build"]
fn orphans_are_reaped() {
    // `kill -0` succeeds on a zombie, so each loop ends only when PID 1 has reaped the orphan.
    let script = r#"
orphan=$(: & echo $!)
while kill -0 "$orphan" 2>&-; do (:); done
echo between commands
sh -c 'orphan=$(sh -c ": & echo \$!"); while kill -0 "$orphan" 2>&-; do :; done; exit 6'
echo "during a command, whose status is $?""#;
    assert_prints(run_bare(script), "between commands\nduring a command, whose status is 6\n");
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn a_containers_init_passes_a_signal_on_and_ends_after_the_command() {
    for (name, number) in [("TERM", libc::SIGTERM), ("INT", libc::SIGINT)] {
        // The command takes its time over ending. If PID 1 left first, the kernel would kill it.
        let root = container(&format!(
            "sh -c 'trap \"busybox sleep 0.2; echo cleaned up; exit 0\" {name}
                    kill -s {name} 1; while :; do :; done'
             echo went on"
        ));
        let outcome = enter(&root).args(["env", "--default-signal"]).run();
        assert_eq!(outcome.stdout_text(), "cleaned up\n", "{name}: {outcome:?}");
        assert_eq!(outcome.status, Status::Exited(128 + number), "{name}: {outcome:?}");
    }
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn a_containers_init_ends_on_a_signal_between_commands() {
    for script in ["kill 1; while :; do :; done", "busybox sleep 1000 & (kill 1) & wait; echo went on"] {
        let outcome = enter(&container(script)).run();
        assert_eq!(
            (outcome.status, outcome.stdout_text().as_str()),
            (Status::Exited(128 + libc::SIGTERM), "")
        );
    }
}

#[test]
#[ignore = "needs root, the static build and a static busybox"]
fn a_trap_takes_the_place_of_passing_a_signal_on() {
    let root = container(
        "trap 'echo trapped' TERM; sh -c 'kill 1; busybox sleep 0.2; echo undisturbed'; echo went on",
    );
    assert_prints(enter(&root).run(), "undisturbed\ntrapped\nwent on\n");
}
