//! Tab under the name `bash`, where it obeys `complete`.

use crate::pty::{Setup, Terminal};

fn bash_with(commands: &str) -> Terminal {
    let mut setup = Setup::new().file("rc", format!("PS1='$ '\n{commands}\n"));
    for name in ["notes.txt", "notes.old", "a file", "docs/guide"] {
        setup = setup.file(name, "");
    }
    setup.running("exec \"${SUBJECT%/*}/bash\" --rcfile rc").start()
}

#[test]
fn text_that_is_parsed_for_its_words_works_under_job_control() {
    let mut terminal = bash_with("");
    assert_eq!(terminal.run("f() { local -a \"x=(a b)\"; compgen -W '${x[@]}'; }; f"), "a\nb\n");
}

#[test]
fn each_source_gives_matches() {
    bash_with(
        "complete -W 'north northeast south' go; complete -W 'x y' -X x -P '<' -S '>' wrap
        complete -G '*.txt' glob; complete -A shopt opt; complete -f file; complete -d folder
        tell() { echo \"$2-$1-$3-$(printenv COMP_POINT)\"; }; complete -C tell ask",
    )
    .check_lines(&[
        ("go s\t", "go south ‸"),
        ("go n\t", "go north‸"),
        ("go 's\t", "go 'south' ‸"),
        ("go doc\t", "go doc‸"),
        ("go s end\x02\x02\x02\x02\t", "go south‸ end"),
        ("wrap \t", "wrap <y> ‸"),
        ("glob \t", "glob notes.txt ‸"),
        ("opt nullg\t", "opt nullglob ‸"),
        ("file a\t", "file a\\ file ‸"),
        ("file \"a\t", "file \"a file\" ‸"),
        ("file $HOME/a\\ \t", "file $HOME/a\\ file ‸"),
        ("file \"a\" end\x02\x02\x02\x02\x02\t", "file \"a file\"‸ end"),
        ("folder \t", "folder docs/‸"),
        ("ask a b\t", "ask a b-ask-a-7 ‸"),
    ]);
}

#[test]
fn the_command_is_found_wherever_it_starts() {
    bash_with("complete -W south go").check_lines(&[
        ("a; go s\t", "a; go south ‸"),
        ("a |go s\t", "a |go south ‸"),
        ("a $(go s\t", "a $(go south ‸"),
        ("go $(a; b) ';' s\t", "go $(a; b) ';' south ‸"),
        ("a=1 b='2 3' go s\t", "a=1 b='2 3' go south ‸"),
        ("/bin/go s\t", "/bin/go south ‸"),
        ("go; cat doc\t", "go; cat docs/‸"),
    ]);
}

#[test]
fn a_function_is_told_of_the_line() {
    let mut terminal = bash_with(
        "f() { local IFS=,; told=\"$* ${COMP_WORDS[*]} $COMP_CWORD $COMP_POINT $COMP_TYPE $COMP_KEY $COMP_LINE\"; }
        complete -F f go",
    );
    for (keys, told) in [
        ("a; go é --to=x\t", "go,x,= go,é,--to,=,x 4 11 9 9 go é --to=x\n"),
        ("go 'a b' \t", "go,,'a b' go,'a b', 2 9 9 9 go 'a b'\n"),
        ("go a:\t", "go,,a go,a,: 2 5 9 9 go a:\n"),
    ] {
        terminal.press(keys).press("%").mentions("%").cancel();
        assert_eq!(terminal.run("echo \"$told${COMP_LINE+ left}\""), told);
    }
    terminal.run("COMP_WORDBREAKS=' '");
    terminal.press("go a:b\t%").mentions("%").cancel();
    assert_eq!(terminal.run("echo \"$told\""), "go,a:b,go go,a:b 1 6 9 9 go a:b\n");
}

#[test]
fn options_shape_the_result() {
    bash_with(
        "for o in default bashdefault dirnames plusdirs nospace; do complete -o $o -W zz $o; done
        f() { COMPREPLY=('a file'); }; complete -o filenames -F f quoted; complete -o filenames -o noquote -F f bare
        g() { COMPREPLY=($2z); [[ $2 = a ]] && compopt -o nospace; }; complete -F g once",
    )
    .check_lines(&[
        ("default a\t", "default a\\ file ‸"),
        ("bashdefault a\t", "bashdefault a‸"),
        ("bashdefault $SUBJ\t", "bashdefault $SUBJECT ‸"),
        ("bashdefault *.old\t", "bashdefault notes.old ‸"),
        ("dirnames d\t", "dirnames docs/‸"),
        ("dirnames \t", "dirnames zz ‸"),
        ("plusdirs d\t", "plusdirs docs/‸"),
        ("plusdirs \t", "plusdirs ‸"),
        ("nospace \t", "nospace zz‸"),
        ("quoted \t", "quoted a\\ file ‸"),
        ("bare \t", "bare a file ‸"),
        ("once a\t", "once az‸"),
        ("once b\t", "once bz ‸"),
    ]);
}

#[test]
fn a_second_tab_lists() {
    let mut terminal =
        bash_with("complete -W 'b a b' sorted; complete -o nosort -W 'b a' kept; complete -f file");
    terminal.press("sorted \t\t").shows("a  b\n$ sorted ‸").cancel();
    terminal.press("kept \t\t").shows("b  a\n$ kept ‸").cancel();
    terminal.press("file ./notes.\t\t").shows("notes.old  notes.txt\n$ file ./notes.‸");
}

#[test]
fn stand_ins_cover_other_commands_the_empty_line_and_the_first_word() {
    bash_with(
        "load() { [[ $1 = go ]] && complete -W south go; return 124; }
        complete -D -F load; complete -E -W empty; complete -I -W initial",
    )
    .check_lines(&[
        ("go s\t", "go south ‸"),
        ("other doc\t", "other docs/‸"),
        ("\t", "empty ‸"),
        ("a; i\t", "a; initial ‸"),
    ]);
}

#[test]
fn vi_mode_obeys_and_progcomp_turns_it_off() {
    let mut terminal = bash_with("complete -W dog go; set -o vi");
    terminal.check_lines(&[("go d\t", "go dog ‸")]);
    terminal.run("shopt -u progcomp");
    terminal.check_lines(&[("go d\t", "go docs/‸")]);
}

#[test]
fn what_hangs_yields_to_ctrl_c_and_the_line_survives() {
    for hang in [
        "while :; do >begun; done",
        "sh -c '>begun; exec sleep 1000'",
        "x=$(sh -c '>begun; exec sleep 1000' | cat)",
        ">begun; read x",
    ] {
        for option in ["-F", "-C"] {
            let mut terminal = bash_with(&format!("f() {{ {hang}; }}; complete {option} f echo"));
            terminal
                .press("echo kept\t")
                .until("the function", |terminal| terminal.home.join("begun").exists());
            // A Ctrl-C just before `read` blocks is noticed only at the next key.
            if hang.ends_with("read x") {
                terminal.await_sleep(terminal.pid());
            }
            terminal.press("\x03").until("the bell", |terminal| terminal.count(b"\x07") > 0);
            // For the signal of a child's end, the editor lends the terminal once more, and keys would be echoed.
            terminal.await_sleep(terminal.pid());
            terminal.press(" too\r").shows("$ echo kept too\nkept too\n$ ‸");
        }
    }
}

#[test]
fn a_completion_leaves_the_shell_as_it_was() {
    let mut terminal =
        bash_with("f() { sleep 0 | cat; COMPREPLY=(done); false; }; complete -F f echo; set -eu");
    let modes = terminal.run("stty -g");
    terminal.run("! : last");
    terminal.wipe().press("echo $? $_ ${PIPESTATUS[*]} d\t").shows("$ echo $? $_ ${PIPESTATUS[*]} done ‸");
    terminal.press("\r").shows("1 last 0 done\n$ ‸");
    assert_eq!(terminal.run("stty -g"), modes);
    terminal.run("set +e");
    terminal.wipe().press("cat\r").until("a job", |terminal| !terminal.is_shell_in_foreground());
    terminal.press("\x1a").mentions("Stopped");
}

#[test]
fn a_function_that_ends_the_shell_leaves_the_terminal_usable() {
    for trap in ["", "trap : EXIT"] {
        let mut terminal = bash_with(&format!("f() {{ exit 7; }}; complete -F f go; {trap}"));
        assert_eq!(terminal.press("go \t").end().code(), Some(7));
        assert_eq!(terminal.modes(), terminal.first_modes);
    }
}

#[test]
fn a_completed_name_is_only_a_name() {
    bash_with("complete -f file; mkdir ./~; : >'b!#;x'").check_lines(&[
        ("file \"b\t", "file \"b\"\\!\"#;x\" ‸"),
        ("other \"b\t", "other \"b\"\\!\"#;x\" ‸"),
        ("file b\t", "file b\\!#\\;x ‸"),
        ("file \\~\t", "file \\~/‸"),
    ]);
}
