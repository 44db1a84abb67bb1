//! Newer system calls that an old kernel lacks or a container's filter denies.

use std::mem::offset_of;
use std::os::unix::process::CommandExt;

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_JSET, BPF_K, BPF_LD, BPF_RET, BPF_W, c_int, c_long, sock_filter,
};

use super::*;

/// What a filter refuses.
#[derive(Clone, Copy)]
enum Denial {
    Call(c_long),
    /// A `clone` with any of these flags.
    Clone(c_int),
}

fn step(code: u32, k: u32, skipped_if_false: u8) -> sock_filter {
    sock_filter { code: code as u16, jt: 0, jf: skipped_if_false, k }
}

fn load(offset: usize) -> sock_filter {
    step(BPF_LD | BPF_W | BPF_ABS, offset as u32, 0)
}

fn install(steps: &mut [sock_filter]) -> bool {
    let filter = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    // SAFETY: the filter is live during the call.
    unsafe {
        libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1usize, 0usize, 0usize, 0usize) == 0
            && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as usize, &raw const filter) == 0
    }
}

/// Makes the denied calls fail with `error` in this process and its descendants.
fn deny(denial: Denial, error: c_int) -> std::io::Result<()> {
    let low_word = offset_of!(libc::seccomp_data, args) + if cfg!(target_endian = "big") { 4 } else { 0 };
    let (call, argument, test) = match denial {
        Denial::Call(call) => (call, 0, step(BPF_JMP | BPF_JGE | BPF_K, 0, 1)),
        // The kernel refuses `CLONE_THREAD` alone, so the trial below can make no process.
        Denial::Clone(flags) => {
            (libc::SYS_clone, flags | libc::CLONE_THREAD, step(BPF_JMP | BPF_JSET | BPF_K, flags as u32, 1))
        }
    };
    let mut steps = [
        load(offset_of!(libc::seccomp_data, nr)),
        step(BPF_JMP | BPF_JEQ | BPF_K, call as u32, 3),
        load(low_word),
        test,
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ERRNO | error as u32, 0),
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW, 0),
    ];
    // SAFETY: the denied call is never reached.
    let is_denied = install(&mut steps)
        && unsafe { libc::syscall(call, argument as usize, 0usize, 0usize, 0usize) } == -1;
    let last = std::io::Error::last_os_error();
    if is_denied && last.raw_os_error() == Some(error) { Ok(()) } else { Err(last) }
}

fn check_under(denials: &'static [Denial], script: &str, stdout: &str) {
    let bed = Bed::new();
    for error in [libc::ENOSYS, libc::EPERM] {
        let deny_all = move || denials.iter().try_for_each(|&denial| deny(denial, error));
        // SAFETY: `deny` only makes system calls.
        let outcome = bed.script(script).configure(|command| _ = unsafe { command.pre_exec(deny_all) }).run();
        assert_eq!(outcome.stdout_text(), stdout, "errno {error}: {outcome:?}");
        assert!(outcome.status == Status::Exited(0) && outcome.stderr.is_empty(), "{outcome:?}");
    }
}

/// The script starts no other program, which might need more than the shell does.
#[test]
#[cfg(target_arch = "x86_64")]
fn no_call_is_needed_that_linux_3_2_lacks() {
    const FIRST_NEWER: u32 = libc::SYS_kcmp as u32;
    const SCRIPT: &str = r#": >file; echo 'echo sourced' >lib; PATH=$APPLETS
        [ -r file ] && [ ! -x file ] && sh -c '. ./lib'; echo $([ -f ./file ] && echo f*) $(command -v ./file)
        printf 'a\nb\n' | { read -r v; read -r -t 9 w; echo $w$v; }; read -r v <<<document; echo $v
        trap 'echo trapped' USR1; sleep 0.01 & kill -USR1 $$; wait; cd /; ulimit -n 99; (umask 077; : $RANDOM $EPOCHSECONDS)"#;
    const WITH_BASH: &str = "[[ a =~ a ]] && ((SRANDOM != SRANDOM || SRANDOM != SRANDOM)) && echo random";
    let bed = Bed::new();
    // The C library's own start-up tries newer calls, as it does in busybox. So those fail rather than kill.
    let for_glibc = [libc::SYS_rseq, libc::SYS_getrandom].map(|call| call as u32);
    let is_dynamic = crate::support::binary() == crate::support::cargo_binary();
    let missing = libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32;
    for verdict in [missing, libc::SECCOMP_RET_TRAP, libc::SECCOMP_RET_KILL_PROCESS] {
        let mut runs = vec![(bed.script(SCRIPT), "sourced\nfile\nba\ndocument\ntrapped\n")];
        if crate::support::Profile::under_test() == crate::support::Profile::Bash {
            runs.push((bed.bash_script(WITH_BASH), "random\n"));
        }
        for (run, stdout) in runs {
            let mut steps = vec![load(offset_of!(libc::seccomp_data, nr))];
            for call in for_glibc.into_iter().filter(|_| is_dynamic) {
                steps.extend([step(BPF_JMP | BPF_JEQ | BPF_K, call, 1), step(BPF_RET | BPF_K, missing, 0)]);
            }
            steps.extend([
                step(BPF_JMP | BPF_JGE | BPF_K, FIRST_NEWER, 1),
                step(BPF_RET | BPF_K, verdict, 0),
                step(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW, 0),
            ]);
            let filter =
                move || if install(&mut steps) { Ok(()) } else { Err(std::io::Error::last_os_error()) };
            // SAFETY: `install` only makes system calls.
            let outcome = run.configure(|command| _ = unsafe { command.pre_exec(filter) }).run();
            assert!(outcome.stdout_text() == stdout && outcome.stderr.is_empty(), "{verdict:x}: {outcome:?}");
        }
    }
}

#[test]
fn faccessat2() {
    let script = r#": >file; exec 3<file
        for mode in 000 400 200 100; do
            chmod $mode file
            for primary in -r -w -x; do
                for test in test "$APPLETS/test"; do "$test" $primary file; printf $?; done
                [[ -e file ]] && test $primary /dev/fd/3; printf "$? "
            done; echo
        done
        [ -r missing ] || command -v cat >/dev/null && echo found"#;
    check_under(
        &[Denial::Call(libc::SYS_faccessat2)],
        script,
        "111 111 111 \n000 111 111 \n111 000 111 \n111 111 000 \nfound\n",
    );
}

/// Only root can give a process its groups. It opens the files too, so that their modes alone answer.
#[test]
#[ignore = "needs root"]
fn mode_bits_count_supplementary_groups() {
    use crate::support::{NOBODY, is_root};
    use nix::unistd::{Gid, Uid, setgid, setgroups, setuid};
    use std::os::unix::fs::{PermissionsExt, chown};

    const MEMBER: u32 = 4242;
    const STRANGER: u32 = 4243;
    assert!(is_root(), "this test needs root");
    let bed = Bed::new();
    for (group, mode, statuses) in [(MEMBER, 0o042, "01"), (MEMBER, 0o024, "10"), (STRANGER, 0o042, "10")] {
        let file = tempfile::NamedTempFile::new().unwrap();
        chown(file.path(), None, Some(group)).unwrap();
        file.as_file().set_permissions(PermissionsExt::from_mode(mode)).unwrap();
        let become_member = move || {
            nix::unistd::dup2_stdin(&file)?;
            setgroups(&[1, MEMBER, 5000].map(Gid::from_raw))?;
            setgid(Gid::from_raw(NOBODY))?;
            setuid(Uid::from_raw(NOBODY))?;
            deny(Denial::Call(libc::SYS_faccessat2), libc::EPERM)
        };
        let script = r#"[ -r /dev/stdin ]; printf $?; [ -w /dev/stdin ]; printf $?
            set -o explain; [ -r /dev/stdin -a -w /dev/stdin ]
            TEST_EXPLAIN=1 "$APPLETS/test" -r /dev/stdin -a -w /dev/stdin"#;
        let run = bed.script(script).privileged();
        // SAFETY: the closure only makes system calls.
        let outcome = run.configure(|command| _ = unsafe { command.pre_exec(become_member) }).run();
        assert_eq!(outcome.stdout_text(), statuses, "group {group}, mode {mode:o}: {outcome:?}");
        let blame = format!("false (mode {mode:04o})");
        assert_eq!(outcome.stderr_text().matches(&blame).count(), 2, "{outcome:?}");
    }
}

#[test]
fn memfd_create() {
    let script = "v=$(printf %999999s); wc -c <<END\n$v\nEND\n\
        read -r w <<END\nfirst\n$v\nEND\necho $w; : <<<$v; echo $(wc -c <<<\"$v\"); wait";
    check_under(&[Denial::Call(libc::SYS_memfd_create)], script, "1000000\nfirst\n1000000\n");
}

#[test]
fn getrandom() {
    let script = r#"[[ abc =~ (b|x)+ ]] && echo ${BASH_REMATCH[1]}
        [ "$RANDOM $RANDOM $RANDOM" != "$RANDOM $RANDOM $RANDOM" ] && echo random"#;
    check_under(&[Denial::Call(libc::SYS_getrandom)], script, "b\nrandom\n");
}

#[test]
fn tee() {
    check_under(
        &[Denial::Call(libc::SYS_tee)],
        "printf 'a\\nb\\nc\\n' | { read v; read w; echo $w$v; cat; }",
        "ba\nc\n",
    );
}

#[test]
fn kinds_of_clone() {
    let script = r#"echo 'echo bare $1 $((PPID == parent))' >bare; chmod +x bare; export parent=$$
        for round in 1 2 3; do ./bare $round; done; /bin/echo program; echo $(./bare last) | cat >/dev/null"#;
    let stdout = "bare 1 1\nbare 2 1\nbare 3 1\nprogram\n";
    check_under(&[Denial::Clone(libc::CLONE_PARENT)], script, stdout);
    check_under(&[Denial::Clone(libc::CLONE_VM | libc::CLONE_VFORK)], script, stdout);
}

/// The jobs end only once they have seen the shell asleep, which a loop that spins never is.
#[test]
fn wait_sleeps_without_the_calls_that_await_a_signal() {
    let script = r#"await_sleep() { until grep -q '^State:.S' /proc/$$/status; do :; done; }
        { await_sleep; exit 3; } & wait $!; echo $?
        trap 'echo trapped' USR1; mkfifo pipe; exec 3<>pipe
        { await_sleep; kill -USR1 $$; read v <&3; exit 4; } & wait $!; kill -l $?; echo >&3; wait $!; echo $?"#;
    const TIMED: Denial = Denial::Call(libc::SYS_rt_sigtimedwait);
    const SUSPEND: Denial = Denial::Call(libc::SYS_rt_sigsuspend);
    for denials in [&[TIMED][..], &[SUSPEND], &[TIMED, SUSPEND]] {
        check_under(denials, script, "3\ntrapped\nUSR1\n4\n");
    }
}

#[test]
fn subshells_of_builtins_need_no_process_under_a_trap() {
    let script = "trap : TERM; name() { [ -d / ] && echo \"$1\"; }
        v=$(name a; name b); (v=other; exit 3) && echo wrong; echo $? $v";
    check_under(&[Denial::Call(libc::SYS_clone)], script, "3 a b\n");
}
