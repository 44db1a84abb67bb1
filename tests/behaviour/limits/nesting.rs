//! Every construct that nests, and every list that a careless parser would nest.

use super::*;

const EXTREME: usize = 100_000;

/// A script in five parts, of which the second and fourth repeat. At any depth it prints `1`.
type Nest = [&'static str; 5];

const COMMANDS: &[Nest] = &[
    ["", "{ ", "echo 1", "; }", ""],
    ["", "( ", "echo 1", " )", ""],
    ["", "if :; then ", "echo 1", "; fi", ""],
    ["", "if ", "echo 1", "; then :; fi", ""],
    ["", "if false; then :; else ", "echo 1", "; fi", ""],
    ["", "while :; do ", "echo 1", "; break; done", ""],
    ["", "until false; do ", "echo 1", "; break; done", ""],
    ["", "for i in 1; do ", "echo 1", "; done", ""],
    ["", "for ((;;)); do ", "echo 1", "; break; done", ""],
    ["", "select i in; do ", ":", "; done", "; echo 1"],
    ["", "case x in x) ", "echo 1", ";; esac", ""],
    ["", "f() { ", "echo 1", "; }; f", ""],
    ["", "function f { ", "echo 1", "; }; f", ""],
    ["", "{ ", "echo 1", "; } 3>&1", ""],
    ["false && ", "{ : | ", ":", " & }", "; echo 1"],
];

const WORDS: &[Nest] = &[
    // An assignment passes on the status of a refusal within.
    ["v=", "$(v=", "1", " && echo $v)", " && echo $v"],
    ["v=", "\"$(v=", "1", " && echo $v)\"", " && echo $v"],
    ["echo ", "${u:-", "1", "}", ""],
    ["echo ", "\"${u:-", "1", "}\"", ""],
    ["v=1; echo 1", "${u#", "1", "}", ""],
    ["v=1; echo ", "${v/1/", "1", "}", ""],
    ["v=11; echo ", "${v:", "1", "}", ""],
    ["a=(0 1); echo ", "${a[", "1", "]}", ""],
    ["false && : ", "<(: ", "1", ")", "; echo 1"],
    ["false && ", "a=($(", ":", "))", "; echo 1"],
    ["set -B; set -- ", "{1,", "1", "}", "; echo $1"],
];

const ARITHMETIC: &[Nest] = &[
    ["echo ", "$((", "1", "))", ""],
    ["echo $((", "(", "1", ")", "))"],
    ["((v = ", "(", "1", ")", ")); echo $v"],
    ["echo $((", "- - ", "1", "", "))"],
    ["echo $((", "!!", "1", "", "))"],
    ["echo $((", "~~", "1", "", "))"],
    ["echo $((", "1 ? ", "1", " : 0", "))"],
    ["echo $((", "0 ? 0 : ", "1", "", "))"],
    ["echo $((", "v = ", "1", "", "))"],
    ["echo $((", "1 ** ", "1", "", "))"],
    ["a=(0 1); echo $((", "a[", "1", "]", "))"],
    ["v='", "(", "1", ")", "'; echo $((v))"],
];

const CONDITIONS: &[Nest] = &[
    ["test ", "\\( ", "a = a", " \\)", " && echo 1"],
    ["[ ", "! ! ", "a = a", "", " ] && echo 1"],
    ["[ ", "! \\( ! ", "a = a", " \\)", " ] && echo 1"],
    ["[[ ", "( ", "a == a", " )", " ]] && echo 1"],
    ["[[ ", "! ! ", "a == a", "", " ]] && echo 1"],
    ["[[ a == ", "@(", "a", ")", " ]] && echo 1"],
    ["[[ a =~ ", "(", "a", ")", " ]] && echo 1"],
    ["[[ a =~ ", "(", "a", ")*", " ]] && echo 1"],
    ["[[ a =~ a", "", "", "*", " ]] && echo 1"],
];

fn nested([before, open, middle, close, after]: Nest, depth: usize) -> String {
    [before, &open.repeat(depth), middle, &close.repeat(depth), after, "\n"].concat()
}

/// The depths between the ends are those that the parser accepts and a later stage may not.
fn check_at_all_depths(nests: &[Nest]) {
    let mut trial = Trial::new();
    for &nest in nests {
        trial.check(nested(nest, 10), Prints("1"));
        for depth in [24, 60, 150, 400, 990, 1990, EXTREME] {
            trial.check(nested(nest, depth), PrintsOrRefuses("1", "too "));
        }
    }
}

#[test]
fn commands() {
    check_at_all_depths(COMMANDS);
}

#[test]
fn words() {
    check_at_all_depths(WORDS);
}

#[test]
fn arithmetic() {
    check_at_all_depths(ARITHMETIC);
}

#[test]
fn conditions() {
    check_at_all_depths(CONDITIONS);
}

#[test]
fn constructs_that_never_close() {
    let mut trial = Trial::new();
    for open in ["(", "((", "{ ", "$(", "$((", "${v:-", "\"$(", "if ", "[[ ( ", "<(", "f() ", "a=("] {
        trial.check(open.repeat(EXTREME), Refuses("syntax error"));
    }
    // Each level holds a copy of the rest, so memory may run out first.
    trial.check("$(cat <<E\n".repeat(EXTREME), Refuses(": "));
}

#[test]
fn printing_a_deep_tree() {
    let mut trial = Trial::new();
    for &nest in [COMMANDS, WORDS, CONDITIONS].concat().iter() {
        for depth in [150, 990] {
            let script = nested(nest, depth);
            let command = "\"$SH\" -n --ast-format text >/dev/null <<'END' && echo printed";
            trial.check(format!("{command}\n{script}END\n"), PrintsOrRefuses("printed", TOO_DEEP));
        }
    }
}

#[test]
fn long_lists_are_not_nesting() {
    let mut trial = Trial::new();
    for list in [
        ["", ": && ", "echo 1", "", ""],
        ["", "false || ", "echo 1", "", ""],
        ["", ":; ", "echo 1", "", ""],
        ["f() {\n", ":\n", "echo 1; }; f; unset -f f", "", ""],
        ["if false; then :; ", "elif false; then :; ", "else echo 1; fi", "", ""],
        ["case x in ", "y) ;; ", "x) echo 1; esac", "", ""],
        ["case x in ", "x) ;& ", "x) echo 1; esac", "", ""],
        ["case x in ", "y|", "x) echo 1; esac", "", ""],
        ["echo ", "''${u}", "1", "", ""],
        ["echo ", "\\\n", "1", "", ""],
        ["", "v=1 ", "; echo $v", "", ""],
        ["echo $((", "0 + ", "1", "", "))"],
        ["echo $((", "0, ", "1", "", "))"],
        ["[ ", "a -a ", "a ] && echo 1", "", ""],
        ["[ ", "'' -o ", "a ] && echo 1", "", ""],
        ["[[ ", "a && ", "a ]] && echo 1", "", ""],
        ["false && ", ": | ", ":; echo 1", "", ""],
    ] {
        trial.check(nested(list, EXTREME), Prints("1"));
    }
}

#[test]
fn commands_that_run_commands() {
    let mut trial = Trial::new();
    trial.check(nested(["", "command ", "echo 1", "", ""], EXTREME), PrintsOrRefuses("1", TOO_DEEP));
    trial.check(nested(["", "! ! ", "echo 1", "", ""], EXTREME), PrintsOrRefuses("1", "syntax error"));
    trial.check(nested(["", "eval ", "echo 1", "", ""], 1000), PrintsOrRefuses("1", TOO_DEEP));
    trial.check(nested(["", "eval ", "echo 1", "", ""], EXTREME), PrintsOrRefuses("1", ": "));
}

/// The kernel gives arguments at most a quarter of the stack, or 128 KiB.
#[test]
fn the_applets() {
    let bed = Bed::new();
    for (stack, depth) in [(SMALL_STACK, 990), (SMALL_STACK, 3000), (USUAL_STACK, EXTREME)] {
        for (applet, end) in [("test", None), ("[", Some("]")), ("[[", Some("]]"))] {
            for (open, close) in [("(", Some(")")), ("!", None)] {
                let closers = close.into_iter().cycle().take(depth);
                let run = bed.program(bed.applet(applet)).args(vec![open; depth]).args(["a", "=", "a"]);
                let outcome = confined(run.args(closers).args(end), stack);
                assert!(
                    PrintsOrRefuses("", TOO_DEEP).accepts(&outcome),
                    "{applet} {open} {depth}: {outcome:?}"
                );
            }
        }
    }
}

/// They are more than the longest chain of processes, and need none.
#[test]
fn substitutions_that_never_fork() {
    Trial::on(&[USUAL_STACK]).check(nested(WORDS[0], 1200), Prints("1"));
}
