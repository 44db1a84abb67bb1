//! The trees of constructs that differ between the names `sh` and `bash`.

use super::tree::*;
use super::{Host, Input, Parser, Settings, print};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::{Applet, Personality};
use crate::text::names::{Names, Symbol};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

struct NamesOnly(Names);

impl Host for NamesOnly {
    fn names(&mut self) -> &mut Names {
        &mut self.0
    }

    fn alias(&self, _: &[u8]) -> Option<(Symbol, &[u8])> {
        None
    }

    fn read_more(&mut self, _: &mut Bytes) -> bool {
        false
    }

    fn warn(&mut self, _: Line, _: &[u8]) {}
}

fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// What `describe` makes of the first complete command, or the error.
fn parse(script: &str, bash: Option<Bash>, describe: impl Fn(&Command, &Names) -> String) -> String {
    let (tree, mut host, mut command) = (Tree::new(), NamesOnly(Names::new()), None);
    let mut input = Input::of_text(Bytes::of(script.as_bytes()), Line(1));
    let personality = Personality { applet: bash.map_or(Applet::Sh, Applet::Bash), ..Personality::default() };
    let parser = Parser::new(&tree, &mut host, &mut input, Settings { personality, ..Settings::default() });
    match parser.run(&mut |parser| parser.complete_command().map(|parsed| command = parsed)) {
        Ok(()) => describe(command.unwrap(), &host.0),
        Err(message) => string(&message),
    }
}

/// The printed tree on one line, without the labels that every word has.
fn outline(command: &Command, names: &Names) -> String {
    let mut out = Bytes::new();
    print::print(command, names, &mut out);
    let text = string(&out);
    let lines = text.lines().map(str::trim_start).filter(|line| *line != "word");
    lines.map(|line| line.trim_start_matches("literal ")).collect::<Vec<_>>().join("|")
}

fn sh(script: &str) -> String {
    parse(script, None, outline)
}

fn bash(script: &str) -> String {
    parse(script, Bash::BUILT, outline)
}

#[test]
fn operations_that_ash_lacks_are_read_under_every_name() {
    for (script, tree) in [
        ("${v^^}", "parameter v|operation ^^"),
        ("${v,[AB]}", "parameter v|operation ,|[AB]"),
        ("${a[@]~~}", "parameter a [@]|operation ~~"),
        ("${1@Q}", "parameter 1|operation @Q"),
        ("${v@Z}", "parameter v|operation invalid v@Z"),
        ("${v@QQ}", "parameter v|operation invalid v@QQ"),
        ("${!pre@}", "parameter ! pre|operation names@"),
        ("${!pre*}", "parameter ! pre|operation names*"),
        ("${!v@U}", "parameter ! v|operation @U"),
        ("${!@}", "parameter ! @"),
        ("${!a[@]:-x}", "parameter ! a [@]|operation :-|x"),
    ] {
        assert_eq!([sh(script), bash(script)], [(); 2].map(|()| format!("command|{tree}")));
    }
}

#[test]
fn a_pipe_of_both_adds_a_redirection_last() {
    assert_eq!(sh("a >f |& b"), sh("a >f 2>&1 | b"));
    assert_eq!(sh("{ a; } |&\nb |& c"), sh("{ a; } 2>&1 | b 2>&1 | c"));
    assert_eq!(sh("a |&>f b"), sh("a | &>f b"));
    assert_eq!(bash("a |&>f b"), sh("a 2>&1 | >f b"));
}

#[test]
fn declarations_take_arrays_and_subscripts() {
    for name in ["declare", "typeset", "builtin", "local"] {
        assert_eq!(sh(&format!("{name} a=(1)")), format!("command|{name}|a=|array|element =|1"));
    }
    assert_eq!(sh("declare a[1 + b[2]]=x y[ z]"), "command|declare|'a[1 + b[2]]=x'|y[|z]");
    assert_eq!(bash("eval a=(1 2)"), "command|eval|'a=(1 2)'");
}

#[test]
fn the_name_bash_changes_these_readings() {
    for (script, under_sh, under_bash) in [
        ("time -p a | b", "pipeline|command|time|-p|a|command|b", "job time-p|pipeline|command|a|command|b"),
        ("time ! a", "command|time|!|a", "job time|not|command|a"),
        ("! time", "not|command|time", "not|job time|list"),
        ("!", "syntax error: found end of file, expected a command", "not|list"),
        ("a {fd}>&-", "command|a|{fd}|redirection 1 >&|-", "command|a|redirection fd >&|-"),
        ("{1}>f", "command|{1}|redirection 1 >|f", "command|{1}|redirection 1 >|f"),
        ("$\"a\"", "command|$|quoted a", "command|quoted a"),
        ("$[a[1]]", "command|$[a[1]]", "command|arithmetic|quoted a[1]"),
        ("$'a\\0b'c", "command|quoted ab|c", "command|quoted a|c"),
        ("${!?}", "command|parameter !|operation ?", "command|parameter ! ?"),
        ("coproc a", "command|coproc|a", "job|command|a"),
        ("((a b))", "subshell|subshell|command|a|b", "arithmetic|quoted 'a b'"),
        (
            "\"${v-'}'}\"",
            r"command|parameter quoted v|operation -|quoted $'\''|quoted $'\'}'",
            r"command|parameter quoted v|operation -|quoted $'\'}\''",
        ),
        (
            "\"${v-$'a'}\"",
            r"command|parameter quoted v|operation -|quoted $'$\'a\''",
            "command|parameter quoted v|operation -|quoted a",
        ),
        (
            "<<`e`\n$v\n`e`",
            "command|redirection 0 <<|quoted $'$v\\n'",
            "command|redirection 0 <<|parameter quoted v|quoted $'\\n'",
        ),
    ] {
        assert_eq!((sh(script).as_str(), bash(script).as_str()), (under_sh, under_bash), "{script}");
    }
}

#[test]
fn only_bash_takes_these() {
    for (script, twin) in [
        ("for v in a; { b; } >f", "for v in a; do b; done >f"),
        ("select v\n{ b; }", "select v; do b; done"),
        ("$(a <<E\nb\nE)", "$(a <<E\nb\nE\n)"),
        ("a <<$(x y)\nb\n$(x y)", "a <<E\nb\nE"),
    ] {
        assert_eq!(bash(script), sh(twin));
        assert_ne!(sh(script), sh(twin));
    }
    assert!(bash("f() a").contains("expected a compound command"));
    assert_ne!(bash("a {b[1]}>&-"), sh("a {b[1]}>&-"));
}

#[test]
fn a_subscript_loses_its_quotes() {
    assert_eq!(
        sh(r#"m['a]'"b "\$~*{,}[c](]=1"#),
        "command|assignment m =|subscript|quoted 'a]b $~*{,}[c]('|1"
    );
    assert_eq!(sh("${m[@x]}"), "command|parameter m|subscript|quoted @x");

    let (tree, mut host, mut key) = (Tree::new(), NamesOnly(Names::new()), &Word::EMPTY);
    let mut input = Input::of_text(Bytes::of(b"~'a b']\n*"), Line(1));
    let parser = Parser::new(&tree, &mut host, &mut input, Settings::default());
    assert!(parser.run(&mut |parser| parser.subscript().map(|word| key = word)).is_ok());
    assert!(matches!(key.parts.only(), Some(Part::Quoted(b"~a b]\n*"))) && key.traits == Traits::NONE);
}

/// The texts of the simple commands.
fn texts(command: &Command) -> String {
    match command.kind {
        Kind::List(steps) => steps.into_iter().map(|step| texts(step.command)).collect(),
        Kind::Simple(Simple { text: Some((_, text)), .. }) => format!("[{}]", string(text)),
        _ => String::new(),
    }
}

#[test]
fn simple_commands_keep_their_text_under_the_name_bash() {
    assert_eq!(
        parse("v=1 a 'b'  >f ; c # why", Bash::BUILT, |command, _| texts(command)),
        "[v=1 a 'b' > f][c]"
    );
}
