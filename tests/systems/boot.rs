//! Boots a Debian kernel in QEMU with a brackish script as `/init`.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::console::{Console, machine};
use crate::support::root::{Root, dist_binary};
use crate::support::{Run, Status, require_tool};

const BOOT_TIMEOUT: Duration = Duration::from_secs(180);
/// How the kernel reports `exit 42`, with which every script here ends.
const ORDERLY_END: &str = "Attempted to kill init! exitcode=0x00002a00";

fn emulator(root: &Root, kernel_options: &str, qemu_options: &[&str]) -> Run {
    let initrd = root.path.with_extension("cpio");
    let mut names =
        Command::new("find").arg(".").current_dir(&root.path).stdout(Stdio::piped()).spawn().unwrap();
    let packed = Command::new(require_tool("cpio"))
        .args(["--create", "--quiet", "--format=newc", "--owner=0:0", "--file"])
        .arg(&initrd)
        .current_dir(&root.path)
        .stdin(names.stdout.take().unwrap())
        .status();
    assert!(names.wait().unwrap().success() && packed.unwrap().success(), "cannot pack the image");

    machine(&root.bed, &initrd, kernel_options).args(qemu_options)
}

/// Returns what `/init` wrote on the console.
fn boot(root: &Root, kernel_options: &str, qemu_options: &[&str]) -> String {
    let outcome = emulator(root, kernel_options, qemu_options).timeout(BOOT_TIMEOUT).run();
    let console = outcome.stdout_text().replace('\r', "");
    assert!(outcome.status == Status::Exited(0) && console.contains(ORDERLY_END), "{outcome:?}");
    // The kernel starts each of its lines with a time in brackets.
    console.split_inclusive('\n').filter(|line| !line.starts_with('[')).collect()
}

/// The kernel cuts the console off when it panics, so the script waits until its output is out.
fn image(script: &str) -> Root {
    Root::new(&format!("{script}\nread -t 1 nothing\nexit 42\n"))
}

const SIGNALS_TO_INIT: &str = r#"
for signal in TERM INT HUP; do
    kill -s $signal 1
    sh -c "kill -s $signal 1"
    (kill -s $signal 1) &
    wait
    echo "survived $signal"
done"#;
const SURVIVED: &str = "survived TERM\nsurvived INT\nsurvived HUP\n";

#[test]
#[ignore = "needs the static build, QEMU and a kernel"]
fn a_script_is_init_with_no_other_program() {
    let root = image(
        r#"
echo "process $$, board $board, first argument $1"
echo /bin/*
[[ $board =~ ^rev([0-9]+)$ ]] && echo "revision ${BASH_REMATCH[1]}"
[ -c /dev/console ] && [ ! -e /dev/null ] && [ ! -e /proc/self ] && [ ! -e /tmp ] && echo bare

while read -r device folder; do echo "$folder from $device"; done <<END
/dev/vda$((1 + 1)) /
$(echo tmpfs) /run
END
printf '%s\n' one two | { read -r first; read -r second; echo "$second $first"; }
(exit 7) &
wait $!
echo "background job: $?"

orphan=$(: & echo $!)
while kill -0 "$orphan" 2>&-; do (:); done
echo "orphan reaped""#,
    );
    assert_eq!(
        boot(&root, "board=rev12 -- rescue", &[]),
        "process 1, board rev12, first argument rescue\n/bin/brackish /bin/sh\nrevision 12\nbare\n\
         / from /dev/vda2\n/run from tmpfs\ntwo one\nbackground job: 7\norphan reaped\n"
    );
}

#[test]
#[ignore = "needs the static build, QEMU and a kernel"]
fn init_survives_term_int_and_hup() {
    assert_eq!(boot(&image(SIGNALS_TO_INIT), "", &[]), SURVIVED);
}

#[test]
#[ignore = "needs the static build, QEMU, a kernel and a static busybox"]
fn init_survives_them_with_proc_mounted_too() {
    // The shell starts again, so that it sees /proc from its first instruction.
    let restart = "[ -d /proc/1 ] || { busybox mount -t proc proc /proc && exec /init; exit 1; }";
    let root = image(&format!("{restart}{SIGNALS_TO_INIT}"));
    root.add_folder("proc");
    root.add_program("busybox", &require_tool("busybox"));
    assert_eq!(boot(&root, "", &[]), SURVIVED);
}

#[test]
#[ignore = "needs the static x86_64 and armv7 builds, QEMU and a kernel"]
fn the_armv7_build_tells_the_time_after_2038() {
    let root = image(
        r#"qemu-arm /bin/brackish-armv7 sh -c '
    echo "day $((EPOCHSECONDS / 86400)) and $((${EPOCHREALTIME%.*} / 86400))"
    : >/new
    [ /new -nt /init ] && echo newer'"#,
    );
    root.add_program("qemu-arm", &require_tool("qemu-arm-static"));
    root.add_program("brackish-armv7", &dist_binary("armv7"));
    assert_eq!(boot(&root, "", &["-rtc", "base=2040-01-01T12:00:00"]), "day 25567 and 25567\nnewer\n");
}

const ENDLESS: &str = "echo running $((6 * 7)); while :; do :; done";

/// At a prompt, interrupts a program and a loop of the shell's own.
fn interrupt_commands(console: &mut Console) {
    for command in [format!("sh -c '{ENDLESS}'"), ENDLESS.to_owned()] {
        console.sees("/ # ").press(&format!("{command}\r")).sees("running 42");
        console.press("\x03").sees("/ # ").press("echo status $?\r").sees("status 130");
    }
    console.sees("/ # ");
}

#[test]
#[ignore = "needs the static build, QEMU and a kernel"]
fn ctrl_c_stops_a_command_on_the_serial_console() {
    let root = image("");
    let mut console = Console::new(emulator(&root, "rdinit=/bin/sh", &[]), BOOT_TIMEOUT);
    interrupt_commands(&mut console);
    console
        .press("echo $$ /bin/*; read line; exit 42\r")
        .sees("1 /bin/brackish /bin/sh")
        .press("\r")
        .sees(ORDERLY_END);
}

#[test]
#[ignore = "needs the static build, QEMU and a kernel"]
fn a_rescue_shell_leaves_the_console_to_whatever_comes_next() {
    // One shell ends, and the next becomes a program that stays, as process 1 does with the real init.
    let root = image("sh; echo \"first left $?\"; read line; echo \"read $line\"; exec sh");
    let mut console = Console::new(emulator(&root, "", &[]), BOOT_TIMEOUT);
    interrupt_commands(&mut console);
    // The kernel discards Ctrl-Z for a child of process 1, so only a shell below it can be tried.
    console.press(&format!("sh -c '{ENDLESS}'\r")).sees("running 42").press("\x1a").sees("Stopped");
    console.sees("/ # ").press("kill -KILL %1; fg; echo over $((6 * 7))\r").sees("over 42").sees("/ # ");
    console.press("exit 3\r").sees("first left 3").press("on\r").sees("read on");
    console.sees("/ # ").press("exec sh -c 'sh; exit 42'\r").sees("exit 42");
    interrupt_commands(&mut console);
    console.press("exit\r").sees(ORDERLY_END);
}
