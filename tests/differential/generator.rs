//! Makes a harmless script from a seed, by a grammar in which `<name>` stands for one of a rule's texts.
//!
//! A script ends, because loops are counted and a function calls only earlier ones. It touches only
//! files in its folder. It has one result, because the right side of a pipe reads all of
//! its input before it acts, unless the left side has no effects.
//!
//! A substitution in a here-document starts with `set +e`: there both peers apply `set -e` even under `!`
//! or `if`, where POSIX says that it is ignored.
//!
//! Substitutions and pipeline stages run in the shell's own process until they need another, so most
//! rules lead to one, and `state` prints whatever could leak out of it.

use fastrand::Rng;

pub const LAST_WORDS: &str = "the end";
const FUNCTIONS: usize = 3;

const PRELUDE: &str = r#"exec 3>&1; : >out; echo 'c=lib; p lib "$#"; return 3' >lib
p() { printf '<%s>' "$@"; echo; }
is() { return "$1"; }
g() { echo g; }
slurp() { all=; while IFS= read -r line || [ -n "$line" ]; do all="${all}[$line]"; done; printf '%s\n' "$all"; }
state() { p "$?" "${a-U}" "${b-U}" "${c-U}" "$n" "$m" "${IFS-U}" "$OPTIND" "$@"; }
deep_state() {
    state "$@"; g; umask; slurp <out
    case $- in *e*) echo e; esac; case $- in *f*) echo f; esac; case $- in *u*) echo u; esac
    case $PWD in /) echo moved; esac
}
a='x y' b=':1::2 ' n=2 m=5; set -- one 't w o' ''
"#;

/// A rule's name, its texts that end the descent, and those that go deeper. A repeated text is likelier.
pub type Rule = (&'static str, &'static [&'static str], &'static [&'static str]);

/// What a kind of script has beyond the portable grammar.
pub struct Additions {
    /// A template for the first lines.
    pub heading: &'static str,
    pub prelude: &'static str,
    /// A template for the commands after the functions.
    pub body: &'static str,
    pub epilogue: &'static str,
    /// One with the name of a portable rule takes that rule's place one time in three.
    pub rules: &'static [Rule],
}

pub const PORTABLE: Additions = Additions {
    heading: "",
    prelude: "",
    body: "<options>\n<list>\n<var>=<substitution>\ndeep_state \"$@\"\n",
    epilogue: "",
    rules: &[],
};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("interpreter", &["#!/bin/sh\n", "#!/bin/bash\n"], &[]),
    ("var", &["a", "b", "c"], &[]),
    ("counter", &["n", "m"], &[]),
    ("status", &["0", "0", "1", "3", "7"], &[]),
    ("number", &["0", "1", "2", "3", "10", "010", "0x1f", "255"], &[]),
    ("letters", &["x", "y", "xy", "1", ":", "x:y", "a.b", "-", ",", "o"], &[]),
    ("text", &["<letters>", "<letters> <letters>", " <letters>  ", "*", "?", "", "::", "[xy]", "\t"], &[]),
    ("pattern", &["*", "?", "<letters>", "*<letters>", "<letters>*", "[!x]*", "*[a-y]", "*[[:digit:]]*", "\\*",
        "*' '", "\"$<var>\"", "$<var>", "??*"], &[]),
    ("ifs", &[":", "' :'", "''", "x", "' '", ",:", "'1 '"], &[]),
    ("operator", &["+", "-", "*", "&", "|", "^", "<", ">=", "==", "!=", "&&", "||"], &[]),
    ("sum", &["<number>", "<counter>", "$<counter>", "$#"], &[
        "<sum> <operator> <sum>", "(<sum>) <operator> <sum>", "(<sum>) / 3", "(<sum>) % 7", "(<sum>) >> 1",
        "!(<sum>)", "~(<sum>)", "-(<sum>)", "(<sum> ? <sum> : <sum>)", "$(<change>; echo <number>)"]),
    ("arithmetic", &["$((<sum>))", "$((<counter> = <sum>))", "$((<counter> += <number>))"], &[]),
    ("parameter", &["${<var>}", "${<var>}", "${1}", "${2-}", "$#", "${#<var>}", "<arithmetic>",
        "${<var>#<pattern>}", "${<var>##<pattern>}", "${<var>%<pattern>}", "${<var>%%<pattern>}",
        "${<var>:=<letters>}", "${<var>-<letters>}"],
        &["${<var>:-<substitution>}", "${<var>:+<substitution>}", "${<var>=<substitution>}"]),
    ("substitution", &["$(<print>)", "$(<change>)", "`echo <letters>; a=<letters>`", "$(<call>)", "$(<external>)"], &[
        "$( <list>\n)", "$( <list>\n)", "$(<change>; <list>\n)", "$( <command>\n<fork>; <command>\nstate \"$@\")",
        "$(<print>; <leave>; echo after)", "$( <command>\n<external>)", "$(trap '<handler>' EXIT; <list>\n)"]),
    ("piece", &["<letters>", "'<text>'", "\"<text>\"", "\\ ", "<parameter>", "\"<parameter>\""],
        &["<substitution>", "\"<substitution>\"", "\"<letters><substitution> <parameter>\""]),
    ("value", &["<piece>", "<piece>", "<piece><piece>"], &[]),
    ("word", &["<value>", "<value>", "<value>", "<value>", "\"$@\"", "$*", "\"$*\"", "x\"$@\"y"], &[]),
    ("words", &["<word>", "<word> <word>"], &[]),
    ("print", &["p <words>", "p <words>", "echo x <words>", "printf '%s\\n\\n' <word>", "printf %s <word>",
        "state \"$@\""], &[]),
    ("change", &["<var>=<value>", "<var>=<value>", "<var>=<value> <var>=<value>", "unset <var>", "set -- <words>",
        "shift $(($# > 0))", "IFS=<ifs>", "unset IFS", ": <arithmetic>", "export <var>", "<rare change>",
        "read <var> <var> <out", "getopts xy: <var> -x -y 1", "<var>=<value> <call>", "<local>"], &[]),
    ("rare change", &["set -e", "set +e", "set -u", "set -f", "umask 077", "g() { echo <letters>; }", ". \"$HOME/lib\"",
        "trap '<handler>' EXIT", "trap - EXIT", "trap : USR1", "exec 4>&1", ": $(cd /)", ": $(readonly <var>)",
        ": $(unset -f g)", ": $(exec >/dev/null)", ": $(alias g=false)", "OPTIND=1"], &[]),
    ("handler", &["echo bye $?", "p \"${a-}\"", "exit 4", "p $(echo trapped)"], &[]),
    ("fork", &["(:)", ": | :", "umask 027", "echo x >/dev/null", "echo <letters> >>out", "trap : USR2", "<external>", "cd .", ": & wait"], &[]),
    ("external", &["/bin/echo x <letters>", "printenv <var>", "<var>=<letters> printenv a", "cat out", "/bin/false"], &[]),
    ("test", &["true", "false", "is <status>", "[ \"<parameter>\" = <letters> ]", "[ -n \"${<var>-}\" ]",
        "[ \"$<counter>\" -lt 4 ]"], &["<var>=<substitution>", "<call>", "! { <command>\n}", "{ <list>\n}"]),
    ("leave", &["exit <status>", "exit", "<jump>", "<jump>", "set -e; false", "exec /bin/echo replaced"], &[]),
    ("redirection", &[">/dev/null", ">&3", "2>&1 2>/dev/null", ">&2", "<out", "4>&1 >&4", "3>&1"], &[]),
    ("source", &["printf '%s\\n' '<text>' \"${<var>-}\"", "echo x \"$@\"", "is <status>"], &[]),
    ("command", &["<print>", "<print>", "<change>", "<change>", "<call>", "is <status>", "<test> && <jump>", "<fork>"], &[
        "<var>=<substitution>; state \"$@\"", "<var>=<substitution>; state \"$@\"", "p <substitution>; state \"$@\"",
        "p \"<substitution>\" \"<substitution>\"", "<var>=<substitution> || echo failed $?",
        "if <test>; then <list>\nelse <list>\nfi", "<test> && <command>", "<test> || <command>",
        "for <var> in <words>; do <body>\ndone", "for <var> in 1 2; do <body>\ndone",
        "<loop>", "case <value> in <pattern>) <list>\n;; (<pattern>|<pattern>) <print>;; *) <command>\nesac",
        "( <list>\n)", "( <print>; <leave> ); echo $?", "{ <list>\n} <redirection>", "p <words> <redirection>",
        "{ <list>\n:; } | slurp", "<print> | slurp", "<call> | slurp", "<change> | cat | slurp; state", "<source> | read <var>; state",
        "<source> | <call>", "<source> | <var>=<value>; state", "<source> | cat | slurp", "! <source> | is <status>",
        "<source> | { read <var> <var>; <list>\n}", "<source> | while read -r <var>; do <body>\ndone",
        "eval <quoted>", "eval <quoted>", "slurp <<END\n<text>$(set +e; <change>; echo x) <parameter>\nEND\n:",
        "IFS=<ifs> read <var> <var> <<END\n${<var>-}<text>\nEND\nstate", "slurp <<-'END'\n\t$a <text>\n\tEND\n:"]),
    ("options", &[":", ":", ":", ":", "set -e", "set -u", "trap '<handler>' EXIT", "trap : USR1", "IFS=<ifs>"], &[]),
    ("list", &["<command>", "<command>\n<command>", "<command>\n<command>\n<print>"], &[]),
];

struct Generator {
    rng: Rng,
    added: &'static [Rule],
    /// How many more texts that go deeper may be chosen.
    budget: u32,
    /// The functions defined so far.
    callable: usize,
    in_function: bool,
    open_loops: u32,
    loops: u32,
}

impl Generator {
    fn fill(&mut self, mut template: &str) -> String {
        let mut out = String::new();
        while let Some((before, after)) = template.split_once('<') {
            out += before;
            let filled = after.split_once('>').and_then(|(name, rest)| Some((self.rule(name)?, rest)));
            let (text, rest) = filled.unwrap_or(("<".into(), after));
            out += &text;
            template = rest;
        }
        out + template
    }

    /// `None` if `name` is no rule, but what follows a `<` of the shell's.
    fn rule(&mut self, name: &str) -> Option<String> {
        Some(match name {
            "call" if self.callable == 0 => "g".into(),
            "call" => format!("f{} {}", self.rng.usize(..self.callable), self.fill("<letters> '<text>'")),
            "local" if self.in_function => self.fill("local <var>=\"<text>\""),
            "local" => ":".into(),
            "jump" => self.jump(),
            "quoted" => format!("'{}'", self.fill("<list>").replace('\'', r"'\''")),
            "body" => {
                self.open_loops += 1;
                let body = self.fill("<list>");
                self.open_loops -= 1;
                body
            }
            "loop" => {
                self.loops += 1;
                let (name, head) = (format!("i{}", self.loops), [("while", "-lt"), ("until", "-ge")]);
                let (keyword, test) = head[self.rng.usize(..2)];
                self.fill(&format!("{name}=0; {keyword} [ \"$(({name} += 1))\" {test} 3 ]; do <body>\ndone"))
            }
            _ => {
                let [portable, added] =
                    [RULES, self.added].map(|rules| rules.iter().find(|rule| rule.0 == name));
                let &(_, shallow, deep) =
                    added.filter(|_| portable.is_none() || self.rng.u8(..3) == 0).or(portable)?;
                let goes_deeper = !deep.is_empty() && self.budget > 0 && self.rng.bool();
                self.budget -= u32::from(goes_deeper);
                let texts = if goes_deeper { deep } else { shallow };
                let text = texts[self.rng.usize(..texts.len())];
                self.fill(text)
            }
        })
    }

    fn jump(&mut self) -> String {
        let mut choices = vec!["is <status>"];
        if self.in_function {
            choices.extend(["return", "return <status>"]);
        }
        if self.open_loops > 0 {
            choices.extend(["break", "continue"]);
        }
        if self.open_loops > 1 {
            choices.extend(["break 2", "continue 2"]);
        }
        let choice = choices[self.rng.usize(..choices.len())];
        self.fill(choice)
    }
}

pub fn script(seed: u64, additions: &Additions) -> String {
    let (rng, added) = (Rng::with_seed(seed), additions.rules);
    let mut maker =
        Generator { rng, added, budget: 0, callable: 0, in_function: true, open_loops: 0, loops: 0 };
    let mut script = maker.fill(additions.heading) + PRELUDE + additions.prelude;
    for number in 0..maker.rng.usize(..=FUNCTIONS) {
        maker.budget = maker.rng.u32(..4);
        script += &maker.fill(&format!("f{number}() {{ <list>\n}}\n"));
        maker.callable += 1;
    }
    (maker.in_function, maker.budget) = (false, maker.rng.u32(1..10));
    script += &maker.fill(additions.body);
    format!("{script}{}echo {LAST_WORDS}\n", additions.epilogue)
}
