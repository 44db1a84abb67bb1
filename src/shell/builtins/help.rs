//! `help`.

use super::messages::joined;
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::run::execute::SLEEP;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::text::{pieces, sort};

pub fn help(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    const WIDTH: usize = 78;
    if shell.follows(Rule::HelpTakesTopics) {
        let is_description = shell.take_flags(&mut operands, "dms")?.has(b'd');
        if !operands.is_empty() {
            return Ok(describe_topics(shell, operands, if is_description { b" - " } else { b": " }));
        }
    }
    shell.print(b"Built-in commands:");
    let mut room = 0;
    let mut names = Vector::new();
    shell.builtins().push_names(&mut names);
    names.push(Bytes::of(SLEEP));
    sort(&mut names);
    for name in &names {
        if name.len() >= room {
            shell.print(b"\n ");
            room = WIDTH;
        }
        shell.out.push(b' ');
        shell.print(name);
        room -= name.len() + 1;
    }
    shell.out.push(b'\n');
    Ok(Status::SUCCESS)
}

/// Says only that each topic exists. A topic is named in full, by a pattern, or by its start.
fn describe_topics(shell: &mut Shell, patterns: Operands, separator: &[u8]) -> Status {
    let topics = shell.help_topics();
    for pattern in patterns {
        let is_exact = topics.iter().any(|topic| **topic == **pattern);
        for topic in &topics {
            if **topic == **pattern
                || !is_exact && topic.starts_with(pattern)
                || matches!(shell.pattern_rules().matches(pattern, topic), Ok(true))
            {
                shell.print_all(&[topic, separator, topic, b" is part of the shell; see bash(1).\n"]);
            }
        }
    }
    if let Some(last) = patterns.last().filter(|_| shell.out.is_empty()) {
        shell.say(&joined(&[b"no help topics match `", last, b"'."]));
    }
    Status::of(!shell.out.is_empty())
}

impl Shell {
    pub(super) fn help_topics(&self) -> Vector<Bytes> {
        const GRAMMAR: &[u8] =
            b"%,(( ... )),[[ ... ]],case,coproc,for,for ((,function,if,select,time,until,variables,while,{ ... }";
        let mut topics = self.builtin_names();
        pieces(GRAMMAR, b',').for_each(|topic| topics.push(Bytes::of(topic)));
        sort(&mut topics);
        topics
    }
}
