//! Tab.

use crate::pty::{Setup, Terminal};

fn furnished() -> Terminal {
    let mut setup = Setup::new().env("PATH", "bin:/nowhere:bin").env("PLACE", "docs");
    for name in [
        "notes.txt",
        "docs/guide",
        "dossier",
        ".hidden",
        "bin/zap-data",
        "bin/zap-folder/x",
        "é1/éa",
        "é1/èb",
    ] {
        setup = setup.file(name, "");
    }
    setup.file_with_mode("bin/zap-tool", "", 0o755).start()
}

#[test]
fn paths_are_completed() {
    furnished().check_lines(&[
        ("cat no\t", "cat notes.txt ‸"),
        ("cat doc\t", "cat docs/‸"),
        ("cat doc\t\t", "cat docs/guide ‸"),
        ("cat d\t", "cat do‸"),
        ("cat .h\t", "cat .hidden ‸"),
        ("cat docs/..\t", "cat docs/../‸"),
        ("cat ~/no\t", "cat ~/notes.txt ‸"),
        ("cat $PLACE/g\t", "cat $PLACE/guide ‸"),
        ("cat missing/\t", "cat missing/‸"),
        ("cat é1/\t", "cat é1/‸"),
        ("dd if=no\t", "dd if=notes.txt ‸"),
        ("cat <no\t", "cat <notes.txt ‸"),
        ("cd do\t", "cd docs/‸"),
        ("cat no end\x1bb\x02\t", "cat notes.txt‸ end"),
    ]);
}

#[test]
fn commands_are_completed_where_a_command_can_stand() {
    furnished().check_lines(&[
        ("za\t", "zap-tool ‸"),
        ("geto\t", "getopts ‸"),
        ("a | za\t", "a | zap-tool ‸"),
        ("a&&za\t", "a&&zap-tool ‸"),
        ("if ! za\t", "if ! zap-tool ‸"),
        ("v=1 >log za\t", "v=1 >log zap-tool ‸"),
        ("echo $(za\t", "echo $(zap-tool ‸"),
        ("bin/zap-t\t", "bin/zap-tool ‸"),
        ("bin/zap-f\t", "bin/zap-folder/‸"),
        ("bin/zap-d\t", "bin/zap-d‸"),
        ("echo za\t", "echo za‸"),
        ("echo if za\t", "echo if za‸"),
        ("echo ';' za\t", "echo ';' za‸"),
    ]);
}

#[test]
fn functions_and_aliases_are_completed() {
    let mut terminal = furnished();
    terminal.run("my_function() { :; }; alias our_alias=:");
    terminal.check_lines(&[("my_\t", "my_function ‸"), ("our\t", "our_alias ‸")]);
}

#[test]
fn any_name_reaches_the_command_in_any_quoting() {
    let names =
        ["a b\tc", "b'it's", "c\"$HOME`id`\\", "d*?[x]{1,2}", "e;&|<>()#~=!", "f\nline", "g日本\x1b[m"];
    let mut terminal = names.iter().fold(Setup::new(), |setup, name| setup.file(name, &name[..1])).start();
    for name in names {
        for quote in ["", "'", "\""] {
            let letter = &name[..1];
            let output = terminal.run(&format!("cat {quote}{letter}\t; echo"));
            // A quoted newline in the line takes a row of the screen.
            assert_eq!(output.rsplit("; echo\n").next().unwrap(), format!("{letter}\n"), "{quote}{name:?}");
        }
    }
}

#[test]
fn quoting_already_typed_is_understood() {
    Setup::new().file("my files/a list", "").start().check_lines(&[
        ("ls my\\ f\t\t", "ls my\\ files/a\\ list ‸"),
        ("ls 'my f\t\t", "ls 'my files/a list' ‸"),
        ("ls \"my \"f\t", "ls \"my \"files/‸"),
        ("ls my\\\t", "ls my\\‸"),
    ]);
}

#[test]
fn a_second_tab_lists_the_choices_in_columns() {
    let names = ["ant", "bee", "cicada/x", "日本", "e\x1bl", ".hidden"];
    let mut terminal =
        names.iter().fold(Setup::new().columns(30), |setup, name| setup.file(name, "")).start();
    terminal.press("ls  x\x02\x02\t").until("the bell", |terminal| terminal.output.contains(&0x07));
    terminal.shows("$ ls ‸ x").press("\t").shows("$ ls  x\nant      cicada/  日本\nbee      e^[l\n$ ls ‸ x");
}

#[test]
fn a_long_listing_waits_for_a_third_tab() {
    let mut terminal =
        (100..300).fold(Setup::new(), |setup, number| setup.file(&format!("n{number}"), "")).start();
    terminal.press("ls n\t\t").shows("$ ls n\n200 names: Tab lists them\n$ ls n‸");
    terminal.press("\t").mentions("n299").shows("$ ls n‸");
}

#[test]
fn variables_are_completed() {
    let mut terminal = furnished();
    terminal.run("unexported=1 twin_a=1 twin_b=1 gone=1; unset gone");
    terminal.check_lines(&[
        ("echo $unex\t", "echo $unexported ‸"),
        ("echo a${unex\t", "echo a${unexported} ‸"),
        ("echo \"at $unex\t", "echo \"at $unexported\" ‸"),
        ("echo $tw\t", "echo $twin_‸"),
        ("cat $PLA\t\t", "cat $PLACE/guide ‸"),
        ("cat ${PLA\t\t", "cat ${PLACE}/guide ‸"),
        ("echo $gon\t", "echo $gon‸"),
        ("echo '$unex\t", "echo '$unex‸"),
        ("echo \\$unex\t", "echo \\$unex‸"),
    ]);
    terminal.press("echo $twin_\t\t").shows("twin_a  twin_b\n$ echo $twin_‸");
}

#[test]
fn users_and_paths_in_their_homes_are_completed() {
    let mut terminal = furnished();
    terminal.check_lines(&[
        ("cd ~roo\t", "cd ~root/‸"),
        ("cd '~roo\t", "cd '~roo‸"),
        ("cd ~no-one\t", "cd ~no-one‸"),
    ]);
    let users = std::fs::read_to_string("/etc/passwd").unwrap();
    let user = users.lines().find(|line| matches!(line.split(':').nth(5), Some("/bin" | "/usr/bin")));
    let user = user.expect("no user's home is /bin").split(':').next().unwrap();
    terminal.check_lines(&[(&format!("ls ~{user}/mkfif\t"), &format!("ls ~{user}/mkfifo ‸"))]);
}
