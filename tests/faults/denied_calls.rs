//! Newer system calls that an old kernel lacks or a container's filter denies.

use std::os::unix::process::CommandExt;

use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_K, BPF_LD, BPF_RET, BPF_W, c_int, c_long, sock_filter};

use super::*;

/// Makes `call` fail with `error` in this process and its descendants.
fn deny(call: c_long, error: c_int) -> std::io::Result<()> {
    let step =
        |code: u32, k, skipped_if_false| sock_filter { code: code as u16, jt: 0, jf: skipped_if_false, k };
    let mut steps = [
        step(BPF_LD | BPF_W | BPF_ABS, std::mem::offset_of!(libc::seccomp_data, nr) as u32, 0),
        step(BPF_JMP | BPF_JEQ | BPF_K, call as u32, 1),
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ERRNO | error as u32, 0),
        step(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let filter = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    // SAFETY: the filter is live during the call, and the denied call is never reached.
    let is_denied = unsafe {
        libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1usize, 0usize, 0usize, 0usize) == 0
            && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as usize, &raw const filter) == 0
            && libc::syscall(call, 0usize, 0usize, 0usize, 0usize) == -1
    };
    let last = std::io::Error::last_os_error();
    if is_denied && last.raw_os_error() == Some(error) { Ok(()) } else { Err(last) }
}

fn check_without(call: c_long, script: &str, stdout: &str) {
    let bed = Bed::new();
    for error in [libc::ENOSYS, libc::EPERM] {
        // SAFETY: `deny` only makes system calls.
        let run = bed
            .script(script)
            .configure(|command| _ = unsafe { command.pre_exec(move || deny(call, error)) });
        let outcome = run.run();
        assert_eq!(outcome.stdout_text(), stdout, "errno {error}: {outcome:?}");
        assert!(outcome.status == Status::Exited(0) && outcome.stderr.is_empty(), "{outcome:?}");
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
    check_without(
        libc::SYS_faccessat2,
        script,
        "111 111 111 \n000 111 111 \n111 000 111 \n111 111 000 \nfound\n",
    );
}

#[test]
fn memfd_create() {
    let script = "v=$(printf %999999s); wc -c <<END\n$v\nEND\n\
        read -r w <<END\nfirst\n$v\nEND\necho $w; : <<<$v; echo $(wc -c <<<\"$v\"); wait";
    check_without(libc::SYS_memfd_create, script, "1000000\nfirst\n1000000\n");
}

#[test]
fn getrandom() {
    let script = r#"[[ abc =~ (b|x)+ ]] && echo ${BASH_REMATCH[1]}
        [ "$RANDOM $RANDOM $RANDOM" != "$RANDOM $RANDOM $RANDOM" ] && echo random"#;
    check_without(libc::SYS_getrandom, script, "b\nrandom\n");
}

#[test]
fn tee() {
    check_without(libc::SYS_tee, "printf 'a\\nb\\nc\\n' | { read v; read w; echo $w$v; cat; }", "ba\nc\n");
}
