//! `PS1`, `PS2` and the start-up files.

use crate::pty::{Setup, start};
use std::os::unix::process::CommandExt;

#[test]
fn ps1_is_expanded_afresh_for_each_prompt() {
    let mut terminal = start();
    terminal.press("PS1='$v:$?:$((n += 1)):$(echo sub)> '\r").shows(":0:1:sub> ‸");
    terminal.press("v=set; false\r").shows("set:1:2:sub> ‸");
    terminal.press("echo $?\r").shows("1\nset:0:3:sub> ‸");
}

#[test]
fn ps1_shows_the_folder() {
    let mut terminal = Setup::new().file("a/b/file", "").env("PS1", r"\w \W> ").spawn();
    terminal.mentions("> ‸").press("cd a/b\r").shows("~/a/b b> ‸");
    terminal.press("cd /usr/bin\r").shows("/usr/bin bin> ‸");
    terminal.press("cd /\r").shows("/ /> ‸");
}

#[test]
fn ps1_shows_the_user_the_host_and_the_privilege() {
    let mut terminal = start();
    let (user, host) = (terminal.run("id -un 2>/dev/null"), terminal.run("uname -n"));
    let host = host.trim().split('.').next().unwrap();
    terminal.press("PS1='\\u@\\h\\$ '\r").shows(&format!("{}@{host}$ ‸", user.trim()));
}

#[test]
fn ps1_counts_commands_and_knows_the_escapes_of_printf() {
    let mut terminal = Setup::new().env("PS1", r"\e[1m\101\n! !! ").spawn();
    terminal.shows("A\n1 ! ‸").press(":\r").shows("A\n2 ! ‸");
    assert!(terminal.screen().bold());
}

#[test]
fn the_name_of_a_folder_is_never_run() {
    let mut terminal = Setup::new().file("$(echo ran)/file", "").start();
    terminal.press("PS1='\\W ${PWD##*/}> '; cd ./*ran*\r").shows("$(echo ran) $(echo ran)> ‸");
}

#[test]
fn colours_take_no_room() {
    for prompt in
        ["\\[\x1b[31m\\]red\\[\x1b[0m\\]> ", "\x1b[31mred\x1b[0m> ", "\\[\x1b]0;title\x07\x1b[31m\\]red> "]
    {
        let mut terminal = Setup::new().columns(10).env("PS1", prompt).spawn();
        terminal.shows("red> ‸").press("abcdefg").shows("red> abcde\nfg‸");
        terminal.press("\x01").shows("red> ‸abcde\nfg");
        assert_eq!(terminal.screen().cell(0, 0).unwrap().fgcolor(), vt100::Color::Idx(1));
        assert!(!terminal.output.contains(&1) && !terminal.output.contains(&2));
    }
}

#[test]
fn a_broken_ps1_still_gives_a_prompt() {
    let mut terminal = start();
    for prompt in ["${unset?}", "$(", "$((1 / 0))"] {
        terminal.wipe().press(format!("PS1='{prompt}'\rPS1='$ '; echo $((6 * 7))\r")).mentions("42\n$ ‸");
    }
}

#[test]
fn ps2_asks_for_the_rest_of_a_command() {
    let mut terminal = start();
    terminal.press("for i in 1 2\r").shows("> ‸");
    terminal.press("do echo $i; done; PS2='$i more: '\r").shows("1\n2\n$ ‸");
    terminal.press("cat <<END\r").shows("2 more: ‸").press("text\rEND\r").shows("2 more: END\ntext\n$ ‸");
}

#[test]
fn env_is_expanded_and_read_by_interactive_shells_only() {
    let mut terminal = Setup::new().file("rc", "from=rc").env("ENV", "$HOME/rc").start();
    assert_eq!(terminal.run("echo $from; $SH -c 'echo ${from-none}'"), "rc\nnone\n");
}

#[test]
fn a_missing_or_broken_env_file_does_not_end_the_shell() {
    for name in ["./missing", "./broken"] {
        let mut terminal = Setup::new().file("broken", "if then").env("ENV", name).start();
        assert_eq!(terminal.run("echo alive"), "alive\n");
    }
}

#[test]
fn a_login_shell_reads_the_profile_and_then_env() {
    let furnished =
        || Setup::new().file(".profile", "order=profile PS1='$ ' ENV=$HOME/rc").file("rc", "order=$order,rc");
    let by_name = furnished().configure(|command| command.arg0("-sh"));
    let by_option = furnished().configure(|command| command.arg("-l"));
    for setup in [by_name, by_option] {
        assert_eq!(setup.start().run("echo $order"), "profile,rc\n");
    }
    assert_eq!(furnished().start().run("echo ${order-none}"), "none\n");
}

#[test]
fn the_env_file_can_choose_the_history_file() {
    let setup = Setup::new().file("rc", "HISTFILE=$HOME/other").file("other", "echo earlier\n");
    assert_eq!(setup.env("ENV", "./rc").start().run("\x10"), "earlier\n");
}

#[test]
fn prompts_go_to_standard_error_when_it_is_not_the_terminal() {
    let mut terminal = start();
    terminal.press("exec 2>log; echo moved\r").shows("moved\n‸");
    terminal.press("cat log; echo; exit\r").mentions("\n$\n");
}

#[test]
fn the_number_in_ps1_is_that_of_the_history() {
    let mut terminal = Setup::new().env("PS1", "! ").file(".ash_history", "echo a\necho b\n").spawn();
    terminal
        .shows("3 ‸")
        .press("\r")
        .shows("3\n3 ‸")
        .press("echo c\r")
        .shows("4 ‸")
        .press("fc -s 3\r")
        .shows("echo c\nc\n4 ‸");
}

#[test]
fn the_clock_escapes_show_the_time_of_the_zone() {
    for (hour, on_dial, half) in [(0, 12, "AM"), (9, 9, "AM"), (12, 12, "PM"), (23, 11, "PM")] {
        // The zone is chosen so that its clock is at one minute past the hour.
        let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
        let east = (hour * 3600 + 60 + 86_400 - now % 86_400) % 86_400;
        let mut terminal = start();
        terminal.press(format!(
            "TZ=ZZZ-{}:{}:{} PS1='\\t \\T \\A \\@ $ '\r",
            east / 3600,
            east / 60 % 60,
            east % 60
        ));
        let screen = terminal.mentions("M $ ‸").text();
        let prompt = screen.lines().last().unwrap();
        let latest = 60 + std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() - now;
        let times = |elapsed: u64| (format!("{:02}", elapsed / 60), format!("{:02}", elapsed % 60));
        for (index, word) in prompt.split(' ').take(4).enumerate() {
            let hour = if index % 2 == 0 { hour } else { on_dial };
            let is_right = (60..=latest).map(times).any(|(minute, second)| {
                word == format!("{hour:02}:{minute}")
                    + &if index < 2 { format!(":{second}") } else { String::new() }
            });
            assert!(is_right && prompt.ends_with(&format!(" {half} $ ‸")), "{prompt}");
        }
    }
}

#[test]
fn underscore_is_the_last_argument_of_the_last_command() {
    let mut terminal = Setup::new().env("PS1", "$(: other)$ ").start();
    assert_eq!(terminal.run("mkdir 'a b' && cd \"$_\" && echo \"${PWD##*/}\""), "a b\n");
    assert_eq!(terminal.run("echo \"$_\" next"), "a b next\n");
    assert_eq!(terminal.run("f() { : inner; }; f outer; v=1; echo $_; true; echo $_"), "outer\ntrue\n");
}
